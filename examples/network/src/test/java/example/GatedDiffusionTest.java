package example;

import org.junit.jupiter.api.Test;
import roadcast.models.network.GradientCheck;

class GatedDiffusionTest {
  @Test
  void itsGradientsAreRight() {
    GradientCheck.require(new GatedDiffusion.Spec(4, 2), 1, 6, 3);
  }
}
