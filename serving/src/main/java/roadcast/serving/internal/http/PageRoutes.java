package roadcast.serving.internal.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.report.Html;
import roadcast.benchmarks.internal.report.RoadSketch;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Require;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServedRun;
import roadcast.training.internal.intervals.TrafficState;
import roadcast.training.internal.run.ServiceFacts;

/** The live page, what it polls, and its sign-in. */
record PageRoutes(ForecastService service, AccessRules access, @Nullable Playback replay) {
  private static final int LARGEST_FORM = 4_096;
  private static final String HTML = "text/html; charset=utf-8";

  private record Heading(
      String model, String target, boolean synthetic, boolean located, int horizon) {}

  /** With {@code congestion}, the ratios are travel time indices, with two thresholds. */
  private record RoadScene(
      String digest,
      List<String> nodes,
      RoadSketch map,
      boolean congestion,
      double slowing,
      double congested,
      long intervalSeconds) {}

  private record SignIn(boolean refused) {}

  void addTo(RoutesConfig routes) {
    ApiRoutes.get(routes, "/", this::page);
    ApiRoutes.get(routes, "/live", this::live);
    routes.post(AccessRules.SIGN_IN, this::signIn);
  }

  private void page(Context context) {
    if (!access.isKnown(context)) {
      askForToken(context, false);
      return;
    }
    ServedRun run = service.run();
    ServedRun.Description about = run.description();
    ServiceFacts facts = run.norms().facts();
    RoadSketch map = RoadSketch.of(about.nodes(), facts.coordinates(), facts.neighbours());
    String page =
        Html.text(
            PageRoutes.class,
            "live",
            new Heading(
                about.model(),
                about.targets().get(0),
                about.synthetic(),
                !map.places().isEmpty(),
                about.horizon()),
            new RoadScene(
                about.digest(),
                about.nodes(),
                map,
                run.norms().index() != null,
                TrafficState.SLOWS,
                TravelTimeIndex.CONGESTED,
                about.intervalSeconds()),
            about.unit());
    context.contentType(HTML).result(page.getBytes(StandardCharsets.UTF_8));
  }

  private static void askForToken(Context context, boolean refused) {
    context
        .status(HttpStatus.UNAUTHORIZED)
        .header("WWW-Authenticate", "Bearer")
        .contentType(HTML)
        .result(Html.text(PageRoutes.class, "sign-in", new SignIn(refused)));
  }

  private void signIn(Context context) {
    String form = new String(new ApiRequest(context).body(LARGEST_FORM), StandardCharsets.UTF_8);
    String token;
    try {
      token = URLDecoder.decode(StringUtils.substringAfter(form, "token="), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException malformed) {
      token = "";
    }
    if (access.signIn(context, token.strip())) {
      context.redirect("./", HttpStatus.SEE_OTHER);
    } else {
      askForToken(context, true);
    }
  }

  private void live(Context context) throws JsonProcessingException {
    ApiRequest request = new ApiRequest(context).taking(List.of("node", "step"));
    Integer node = request.one("node") == null ? null : number(request, "node");
    ApiRoutes.send(context, LiveView.of(service, node, number(request, "step"), replay));
  }

  private static int number(ApiRequest request, String key) {
    String text = Objects.requireNonNullElse(request.one(key), "0");
    Require.that(text.matches("[0-9]{1,9}"), key, "it is no whole number", "Give one from 0");
    return Integer.parseInt(text);
  }
}
