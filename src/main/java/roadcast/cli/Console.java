package roadcast.cli;

import java.io.PrintStream;

/**
 * Where results and messages go.
 *
 * @param columns the width of the terminal that {@code err} is; 0 if it is none
 */
record Console(PrintStream out, PrintStream err, int columns) {
  void say(String message) {
    err.println(message);
    err.flush();
  }
}
