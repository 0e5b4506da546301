package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class CompletionTest extends CommandTestBase {
  /** Where nothing is offered, the shell completes files. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          roadcast tr                            | train
          roadcast train --ov                    | --overwrite
          roadcast evaluate run --pre            | --predictions
          roadcast train a.yaml training.ep      | training.epochs= training.epsilon=
          roadcast train model.type=st           | stgcn stid staeformer
          roadcast train partition.method=me     | metis
          roadcast train --device c              | cpu cuda
          roadcast train data.values=sp          | ''
          roadcast train configs/                | ''
          roadcast forecast run training.ep      | ''
          """)
  void bashCompletes(String line, String offered) throws Exception {
    write("script", run("completion").done().out());
    String press = "COMP_LINE=$1 COMP_POINT=${#1}; . ./script; _roadcast; echo \"${COMPREPLY[*]}\"";
    Process bash =
        new ProcessBuilder("bash", "-c", press, "bash", line)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(bash.waitFor()).isZero();
    assertThat(printed.strip()).isEqualTo(offered);
  }
}
