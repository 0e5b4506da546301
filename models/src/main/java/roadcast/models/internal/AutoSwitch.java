package roadcast.models.internal;

import java.util.function.BooleanSupplier;

/** A setting that is off, on, or left to the data. */
public enum AutoSwitch {
  FALSE,
  TRUE,
  AUTO;

  /** Whether it is on, given what the data suggests. */
  public boolean isOn(BooleanSupplier suggested) {
    return this == AUTO ? suggested.getAsBoolean() : this == TRUE;
  }
}
