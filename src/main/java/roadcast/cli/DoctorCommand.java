package roadcast.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import roadcast.benchmarks.Doctor;
import roadcast.benchmarks.Speed;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.TextTable;
import roadcast.training.Listener;

final class DoctorCommand extends Command {
  private static final String WRONG_RESULTS =
      "Do not train on a device whose results are wrong. If other cards pass, name those in"
          + " --device cuda:N, and look for memory errors with nvidia-smi -q -d ECC. If all fail,"
          + " unset NVIDIA_TF32_OVERRIDE, and try other libraries through ROADCAST_CUDA_PATH.\n";

  @Override
  public Usage usage() {
    return new Usage(
        "doctor",
        "Lists devices and libraries, and checks layers and neural models on each GPU against the CPU",
        "");
  }

  @Override
  public Output run(Listener listener) {
    requireAtMost(0);
    return present(Doctor.examine(listener));
  }

  static Output present(Doctor.Result report) {
    StringBuilder text = new StringBuilder(String.join("\n", report.machine())).append("\n");
    report.devices().forEach(device -> text.append("\n").append(describe(device)));
    return new Output(report, text.toString(), report.healthy());
  }

  private static String describe(Doctor.Device device) {
    String failure =
        device.failure() == null ? "" : device.name() + " FAILED: " + device.failure() + "\n";
    if (device.checks().isEmpty()) {
      return failure;
    }
    Map<String, List<Doctor.Check>> byLayer =
        device.checks().stream()
            .collect(
                Collectors.groupingBy(
                    check -> check.name().split(":", 2)[0],
                    LinkedHashMap::new,
                    Collectors.toList()));
    TextTable table = new TextTable();
    byLayer.forEach(
        (layer, checks) ->
            table.add(
                "  " + layer,
                String.format(
                    Locale.ROOT,
                    "%.0e",
                    checks.stream().mapToDouble(Doctor.Check::difference).max().orElseThrow()),
                checks.stream().allMatch(Doctor.Check::passed) ? "ok" : "FAILED"));
    TextTable times = new TextTable();
    for (Speed.Result step : device.steps()) {
      times.add(
          "  " + step.model(),
          step.nodes() + " nodes",
          "batch " + step.batch(),
          step.stepMs() + " ms");
    }
    return device.name()
        + ": outputs and gradients, as differences from those of the fused kernels on the CPU\n"
        + table.leftAligned()
        + (device.checks().stream().allMatch(Doctor.Check::passed) ? "" : WRONG_RESULTS)
        + failure
        + (device.steps().isEmpty()
            ? ""
            : device.name() + ": a training step\n" + times.leftAligned());
  }
}
