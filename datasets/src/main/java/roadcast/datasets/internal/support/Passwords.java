package roadcast.datasets.internal.support;

import java.util.regex.Pattern;

/** Finds the password in a database's address, which may have been typed in any setting. */
public final class Passwords {
  /** As a parameter, in front of the host, or after Oracle's "user/". A path keeps one slash. */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)((?:password\\d?|passwd|pwd|secret|token|passphrase|\\bpass|(?:api|access|private)_?key)"
              + "\\s*=\\s*)\\S*+"
              + "|(\\w\\w://?[^/@?;:\\[\\s]*+:)(?!\\d++[/?;,][^@]*=)\\S*(?=@)"
              + "|(jdbc:oracle:\\w+:[^/@]+/)\\S+(?=@)");

  private static final Pattern ADDRESS = Pattern.compile("(?i)jdbc:|\\w\\w:/");

  private Passwords() {}

  public static boolean areIn(String address) {
    return SECRET.matcher(address).find();
  }

  /** A message, with stars for the password of any address in it. */
  public static String conceal(String text) {
    return ADDRESS.matcher(text).find() ? SECRET.matcher(text).replaceAll("$1$2$3***") : text;
  }
}
