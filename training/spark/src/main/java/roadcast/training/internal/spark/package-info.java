/**
 * The Spark executor, as the command sees it. No class of Spark is loaded here: the driver is
 * another process, so that the libraries of Roadcast and of Spark never share a classpath.
 */
@NullMarked
package roadcast.training.internal.spark;

import org.jspecify.annotations.NullMarked;
