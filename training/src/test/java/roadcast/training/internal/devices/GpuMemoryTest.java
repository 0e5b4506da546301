package roadcast.training.internal.devices;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class GpuMemoryTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Allocation failed: [[DEVICE] allocation failed; Error code: [2]]",
        "Failed to allocate 1048576 bytes from DEVICE [0] memory",
        "Can't allocate [DEVICE] memory",
        "Cannot allocate temp vector buffer; Error code: [2]",
        "cuBLAS handle creation failed !; Error code: [3]"
      })
  void recognisesAFullCardBehindOtherExceptions(String message) {
    assertThat(GpuMemory.isOutOfGpuMemory(new RuntimeException("op", new Exception(message))))
        .isTrue();
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "Java heap space",
        "Failed to allocate 1048576 bytes from HOST memory",
        "Can't allocate [HOST] memory; Error code: [2]",
        "[DEVICE] deallocation failed; Error code: [700]",
        "Allocation failed: [[DEVICE] allocation failed; Error code: [700]]",
        "kernel failed; Error code: [209]"
      })
  void leavesOtherFailuresAlone(String message) {
    assertThat(GpuMemory.isOutOfGpuMemory(new OutOfMemoryError(message))).isFalse();
  }
}
