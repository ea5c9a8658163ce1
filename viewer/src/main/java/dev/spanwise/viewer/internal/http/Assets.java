package dev.spanwise.viewer.internal.http;

import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.io.Resources;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page's files from the jar. */
final class Assets {
  private static final Pattern PAGE = Pattern.compile("/|/routes|/traces/[^/]+");
  private static final Pattern FILE =
      Pattern.compile("/assets/((?:[a-z-]+/)?[a-z-]+\\.(js|css|svg))");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
  private static final String PREACT =
      "/META-INF/resources/_static/htm/3.1.1/preact/standalone.module.js";

  private Assets() {}

  static void get(Exchange exchange) throws IOException {
    if (PAGE.matcher(exchange.path()).matches()) {
      exchange.send(200, "text/html; charset=utf-8", Resources.require("web/index.html"));
      return;
    }
    Matcher file = FILE.matcher(exchange.path());
    byte[] content =
        file.matches()
            ? Resources.find(file.group(1).equals("preact.js") ? PREACT : "web/" + file.group(1))
            : null;
    if (content == null) {
      throw Refusal.notFound("nothing is at " + Refusal.quote(exchange.path()));
    }
    exchange.send(200, TYPES.get(file.group(2)) + "; charset=utf-8", content);
  }
}
