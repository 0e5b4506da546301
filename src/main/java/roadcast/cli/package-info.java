/** The command line. A command parses its arguments, calls the library once, and prints. */
@NullMarked
package roadcast.cli;

import org.jspecify.annotations.NullMarked;
