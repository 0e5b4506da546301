package roadcast.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

class ModelTypesTest {
  @Test
  void registersEachNameOnce() {
    String names =
        "last-value historical-average ar arima jcm-ar jcm-tar stgcn dcrnn c-cnn-lstm"
            + " c-cnn-lstm-da stid mlp dbn lstm gru cnn cnn-lstm roadnet median-ar ensemble"
            + " graph-wavenet staeformer";
    assertThat(ServiceLoader.load(ModelType.class))
        .extracting(ModelType::name)
        .containsExactlyInAnyOrder(names.split(" ", -1));
  }

  @Test
  void onlyTheJointCausalModelsArePartitionedByDefault() {
    assertThat(ServiceLoader.load(ModelType.class))
        .allSatisfy(
            type ->
                assertThat(type.defaults().defaultPartition())
                    .isEqualTo(type.name().startsWith("jcm-") ? "scsc" : "none"));
  }
}
