/**
 * The routes, who may use them, and the live page. Start at {@code ForecastServer}. It calls {@code
 * service}, and takes the map and charts from the reports.
 */
@NullMarked
package roadcast.serving.internal.http;

import org.jspecify.annotations.NullMarked;
