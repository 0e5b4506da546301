package roadcast.datasets.internal.settings;

import java.nio.file.Path;
import java.util.Locale;

/** The value of {@code covariates.holidays}. */
public sealed interface HolidaySource {
  /** An ISO 3166 country or region, such as DE or DE-NW. */
  record Region(String code) implements HolidaySource {
    public Region {
      code = code.strip().toUpperCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A file of dates. */
  record Listed(Path file) implements HolidaySource {}
}
