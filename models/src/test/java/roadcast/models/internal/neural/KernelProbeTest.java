package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.kernels.Kernels;

class KernelProbeTest {
  private static ModelState run(Engine engine) {
    try (Kernels kernels = engine.open()) {
      return KernelProbe.run(kernels);
    }
  }

  @Test
  void bothKindsOfKernelsGiveTheSameResults() {
    ModelState fused = run(Engine.FUSED_ON_TWO);
    ModelState portable = run(Engine.PORTABLE);
    assertThat(portable.floatNames()).isNotEmpty().isEqualTo(fused.floatNames());
    for (String name : fused.floatNames()) {
      assertThat(Numbers.largest(Numbers.doubles(fused.floats(name)))).as(name).isPositive();
      assertThat(KernelProbe.difference(fused.floats(name), portable.floats(name)))
          .as(name)
          .isBetween(0.0, 1e-4);
    }
  }

  @Test
  void aDifferenceIsAShareOfTheLargestValue() {
    assertThat(KernelProbe.difference(new float[] {1, -4}, new float[] {2, -4})).isEqualTo(0.25);
  }

  @Test
  void resultsThatCannotBeComparedDifferByNaN() {
    assertThat(KernelProbe.difference(new float[] {1, 2}, new float[] {Float.NaN, 2})).isNaN();
    assertThat(KernelProbe.difference(new float[] {1, 2}, new float[] {1})).isNaN();
  }
}
