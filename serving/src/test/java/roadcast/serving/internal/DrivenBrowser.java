package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import roadcast.training.internal.Mappers;

/**
 * One page of headless Chromium, driven over its debugging protocol. It reaches only the loopback.
 */
final class DrivenBrowser implements AutoCloseable {
  /** The page's uncaught exceptions, and the dialogs that it opened. */
  final List<String> faults = new CopyOnWriteArrayList<>();

  private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
  private final Process process;
  private final WebSocket socket;
  private final String session;

  /** Skips the test where there is no browser. */
  DrivenBrowser(Path scratch) throws Exception {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "chromium"))),
        "chromium is not on the PATH");
    String flags =
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync"
            + " --disable-background-networking --disable-component-update --remote-debugging-port=0"
            + (System.getProperty("user.name").equals("root") ? " --no-sandbox" : "");
    List<String> command = new ArrayList<>(List.of(flags.split(" ", -1)));
    command.add("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    command.add("--user-data-dir=" + scratch);
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Path active = scratch.resolve("DevToolsActivePort");
    Served.await("the browser", () -> active.toFile().length() > 0);
    List<String> address = Files.readAllLines(active);
    socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .buildAsync(URI.create("ws://127.0.0.1:" + address.get(0) + address.get(1)), listener())
            .get();
    JsonNode target =
        call(null, "Target.createTarget", Map.of("url", "about:blank")).get("targetId");
    session =
        call(null, "Target.attachToTarget", Map.of("targetId", target, "flatten", true))
            .get("sessionId")
            .asText();
    call("Runtime.enable", Map.of());
    call("Page.enable", Map.of());
  }

  private WebSocket.Listener listener() {
    return new WebSocket.Listener() {
      private final StringBuilder message = new StringBuilder();

      @Override
      public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        message.append(text);
        if (last) {
          String whole = message.toString();
          message.setLength(0);
          if (whole.startsWith("{\"id\"")) {
            answers.add(whole);
          } else if (whole.contains("exceptionThrown") || whole.contains("DialogOpening")) {
            faults.add(whole);
          }
        }
        from.request(1);
        return null;
      }
    };
  }

  JsonNode call(String method, Map<String, ?> parameters) {
    return call(session, method, parameters);
  }

  private JsonNode call(String in, String method, Map<String, ?> parameters) {
    Map<String, Object> request =
        new HashMap<>(Map.of("id", 1, "method", method, "params", parameters));
    if (in != null) {
      request.put("sessionId", in);
    }
    try {
      socket.sendText(Mappers.line(request), true).join();
      return Mappers.JSON.readTree(answers.poll(1, TimeUnit.MINUTES)).path("result");
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  String evaluate(String expression) {
    return call("Runtime.evaluate", Map.of("expression", expression)).at("/result/value").asText();
  }

  /** Waits for an element to hold a text. */
  void sees(String selector, String text) throws InterruptedException {
    String expression = "document.querySelector('" + selector + "')?.textContent";
    Served.await(
        selector + " with " + text, () -> !faults.isEmpty() || evaluate(expression).contains(text));
    assertThat(faults).isEmpty();
  }

  /** Gives an element the focus, and presses Enter or ArrowRight. */
  void press(String selector, String key) {
    int code = key.equals("Enter") ? 13 : 39;
    evaluate("document.querySelector('" + selector + "').focus()");
    String text = code == 13 ? "\r" : "";
    call(
        "Input.dispatchKeyEvent",
        Map.of("type", "keyDown", "windowsVirtualKeyCode", code, "text", text, "key", key));
    call("Input.dispatchKeyEvent", Map.of("type", "keyUp", "windowsVirtualKeyCode", code));
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
