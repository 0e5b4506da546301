/**
 * A run in service, without HTTP: its history, forecasts and alerts, and its replacement. Start at
 * {@code ForecastService}. It calls {@code feed}, {@code monitor} and {@code state}.
 */
@NullMarked
package roadcast.serving.internal.service;

import org.jspecify.annotations.NullMarked;
