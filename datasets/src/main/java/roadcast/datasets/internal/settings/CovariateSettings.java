package roadcast.datasets.internal.settings;

import org.jspecify.annotations.Nullable;

/** The {@code covariates} section. */
public record CovariateSettings(@Nullable HolidaySource holidays) {
  public static final String SECTION = "covariates";
  public static final CovariateSettings NONE = new CovariateSettings(null);
}
