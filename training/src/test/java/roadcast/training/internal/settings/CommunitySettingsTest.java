package roadcast.training.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CommunitySettingsTest {
  @Test
  void theConfigAndTheManualHaveEveryKey() throws IOException {
    Path config = Path.of("../configs/communities.yaml");
    CommunitySettings usual = CommunitySettings.DEFAULTS;
    assertThat(CommunitySettings.of(SettingsTree.read(config))).isEqualTo(usual);
    for (String key : CommunitySettings.keys(usual.method(), usual.studies(), usual.estimates())) {
      assertThat(Files.readString(config)).contains(" " + key + ": ");
      assertThat(Files.readString(Path.of("../docs/reference/communities.md")))
          .contains("| `" + key + "` |");
    }
  }
}
