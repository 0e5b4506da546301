package roadcast.datasets.internal.read.time;

import java.util.List;
import java.util.regex.Pattern;

/** Rewrites the rarer spellings of a timestamp as those that {@link TimestampParser} reads. */
final class TimestampSpellings {
  private record Rule(Pattern from, String to) {
    Rule(String from, String to) {
      this(Pattern.compile(from, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE), to);
    }
  }

  private static final int SHORTEST = "2024年1月1日".length();
  private static final int LONGEST = 60;
  private static final Pattern NUMBERS = Pattern.compile("\\d\\D++\\d");

  private static final String CLOCK = "(\\d\\d?:\\d\\d(?::\\d\\d)?(?: ?[ap]m)?)";

  /** In this order, as each may prepare for the next. */
  private static final List<Rule> RULES =
      List.of(
          // 2024年1月31日, 2024. 01. 31. and 2024_01_31
          new Rule("^(\\d{4}) ?[年년._] ?(\\d\\d?) ?[月월._] ?(\\d\\d?)(?:[日일.] ?|_| |$)", "$1-$2-$3 "),
          // 2024-01-31-08 and 2024-01-31 08-05-00
          new Rule("^(\\d{4}-\\d\\d-\\d\\d)-(?=\\d\\d(?:$|[-.]))", "$1 "),
          new Rule("^(\\d{4}-\\d\\d-\\d\\d[ t]\\d\\d)[-_](\\d\\d)[-_](\\d\\d)$", "$1:$2:$3"),
          new Rule("^(\\d{4}-\\d\\d-\\d\\d[ t]\\d\\d)_(\\d\\d)$", "$1:$2"),
          // 2024 Jan 31, Jan 31 08:05:00 2024, and 08:05 31/01/2024
          new Rule("^(\\d{4})[- /](\\p{L}{3,9})[- /](\\d\\d?)(?!\\d)", "$3 $2 $1"),
          new Rule(
              "^(\\p{L}{3}) ++(\\d\\d?) " + CLOCK + "( \\p{L}{3,4})? (\\d{4})$", "$2 $1 $5 $3$4"),
          new Rule("^" + CLOCK + ",? (\\d{1,4}([-/.])\\d\\d?\\3\\d{1,4})$", "$2 $1"),
          new Rule("^(?:mo|di|mi|do|fr|sa|so)(?:\\p{L}{0,6}tag|ttwoch)?\\.?,? (?=\\d)", ""),
          new Rule(" (?:at|um|à|klo|kl\\.?) (?=\\d)", " "),
          new Rule(" ?uhr$", ""),
          new Rule(" de ", " "),
          month("jan", "jän|ene|gen"),
          month("feb", "f[eé]v"),
          month("mar", "mär|mrz|maa|mrt"),
          month("apr", "avr|abr"),
          month("may", "mai|mag|mei|maj"),
          month("jun", "juin|giu"),
          month("jul", "juil|lug"),
          month("aug", "ao[uû]|ago"),
          month("sep", "set"),
          month("oct", "okt|ott|out"),
          month("dec", "dez|déc|dic|des"),
          // 08.05.00 and 8h05. Unless the date has points too, 8.05 could be a decimal number.
          new Rule("(?<=\\d,? )(\\d\\d?)\\.(\\d\\d)\\.(\\d\\d)(?!\\d)", "$1:$2:$3"),
          new Rule("(?<=\\d,? )(\\d\\d?)h(\\d\\d)(?!\\d)", "$1:$2"),
          new Rule("(?<=\\.\\d{4} )(\\d\\d?)\\.(\\d\\d)$", "$1:$2"));

  private TimestampSpellings() {}

  /** A month's names in other European languages, by how they start, between a day and a year. */
  private static Rule month(String english, String starts) {
    return new Rule(
        "(?<=^\\d\\d?\\.?[- ])(?:" + starts + ")\\p{L}{0,6}(?=\\.?[- ]\\d\\d)", english);
  }

  /** The text itself if no rule applies. */
  static String usual(String text) {
    if (text.length() < SHORTEST || text.length() > LONGEST || !NUMBERS.matcher(text).find()) {
      return text;
    }
    String usual = text;
    for (Rule rule : RULES) {
      usual = rule.from().matcher(usual).replaceAll(rule.to());
    }
    return usual.strip();
  }
}
