package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.training.internal.Mappers;

/** Writes a page as one file, with its style, scripts and data inside. */
public final class Html {
  private static final String ECHARTS =
      "/META-INF/resources/_static/echarts/5.6.0/dist/echarts.min.js";

  /** What a template includes without escaping. */
  private record Inlined(
      String style, String library, String helpers, String data, String script) {}

  private Html() {}

  /** Fills NAME.html with a view, which it escapes. NAME.js draws the charts, in a unit. */
  static void write(String name, Object view, Object charts, @Nullable String unit, Path file) {
    save(text(Html.class, name, view, charts, unit), file);
  }

  /** The same as text, where the two files lie beside another class. */
  public static String text(
      Class<?> owner, String name, Object view, Object charts, @Nullable String unit) {
    ObjectNode data = Mappers.JSON.<ObjectNode>valueToTree(charts).put("unit", unit);
    Inlined inlined =
        new Inlined(
            resource("report.css"),
            resource(ECHARTS),
            resource("charts.js") + resource("saving.js") + resource("map.js"),
            // Without a "<", no name can end the element that holds the data.
            data.toString().replace("<", "\\u003c"),
            resource(owner, name + ".js"));
    return fill(owner, name, view, inlined);
  }

  /** The same for a page without charts. */
  static void write(String name, Object view, Path file) {
    save(text(Html.class, name, view), file);
  }

  /** The same as text, where the template lies beside another class. */
  public static String text(Class<?> owner, String name, Object view) {
    return fill(owner, name, view, new Inlined(resource("report.css"), "", "", "", ""));
  }

  private static String fill(Class<?> owner, String name, Object view, Inlined inlined) {
    StringWriter page = new StringWriter();
    new DefaultMustacheFactory(part -> new StringReader(resource(owner, part)))
        .compile(name + ".html")
        .execute(page, new Object[] {inlined, view});
    return page.toString();
  }

  private static void save(String page, Path file) {
    AtomicFiles.writeText(file, out -> out.write(page));
  }

  private static String resource(String name) {
    return resource(Html.class, name);
  }

  /** One beside a class, or else one of the reports' own. */
  private static String resource(Class<?> owner, String name) {
    Class<?> beside = owner.getResource(name) == null ? Html.class : owner;
    try {
      return IOUtils.toString(
          requireNonNull(beside.getResource(name), name), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
