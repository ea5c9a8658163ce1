package dev.spanwise.internal.config;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.http.Tls;
import dev.spanwise.internal.http.Urls;
import dev.spanwise.internal.otlp.GrpcSinks;
import dev.spanwise.internal.otlp.OtlpTarget;
import dev.spanwise.internal.sink.SpanSink;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@code OTEL_EXPORTER_OTLP_*}, where a good value with {@code TRACES_} beats its twin. */
final class OtlpSettings {
  private static final String PREFIX = "OTEL_EXPORTER_OTLP_";

  private final Settings settings;

  OtlpSettings(Settings settings) {
    this.settings = settings;
  }

  private static String name(String suffix) {
    return PREFIX + "TRACES_" + suffix;
  }

  /** Returns those that are set of a name and its twin, in that order. */
  private List<String> given(String specific) {
    List<String> names = new ArrayList<>();
    for (String name : List.of(specific, requireNonNull(Settings.generalTwin(specific)))) {
      if (settings.text(name) != null) {
        names.add(name);
      }
    }
    return names;
  }

  boolean hasEndpoint() {
    return !given(name("ENDPOINT")).isEmpty() && endpoint(isGrpc()) != null;
  }

  long timeoutNanos() {
    return settings.timeout(name("TIMEOUT"), SECONDS.toNanos(10));
  }

  private boolean isGrpc() {
    return settings
        .choice(name("PROTOCOL"), "http/protobuf", "http/protobuf", "grpc")
        .equals("grpc");
  }

  /** Returns null where HTTP is to be used. */
  @Nullable SpanSink grpcSink() {
    if (!isGrpc()) {
      return null;
    }
    try {
      URI url = endpoint(true);
      return GrpcSinks.create(
          target(url == null ? URI.create("http://localhost:4317") : Urls.withPath(url, "")));
    } catch (LinkageError | IllegalStateException missing) {
      String name = name("PROTOCOL");
      settings.warn(
          "grpc".equalsIgnoreCase(settings.text(name)) ? name : PREFIX + "PROTOCOL",
          "=grpc needs the dependency io.opentelemetry:opentelemetry-exporter-otlp. Using"
              + " http/protobuf, which receivers usually take on port 4318, not 4317.");
      return null;
    }
  }

  /** Only gRPC takes an endpoint without a scheme. */
  private @Nullable URI endpoint(boolean grpc) {
    String scheme = "";
    if (grpc) {
      scheme = settings.flag(name("INSECURE"), false) ? "http://" : "https://";
    }
    URI url = endpoint(name("ENDPOINT"), scheme);
    return url != null ? url : endpoint(PREFIX + "ENDPOINT", scheme);
  }

  OtlpTarget httpTarget() {
    URI url = endpoint(name("ENDPOINT"), "");
    if (url != null) {
      return target(url);
    }
    URI base = endpoint(PREFIX + "ENDPOINT", "");
    base = base == null ? URI.create("http://localhost:4318") : base;
    String path = base.getRawPath();
    while (path.endsWith("/")) {
      path = path.substring(0, path.length() - 1);
    }
    if (path.endsWith("/v1/traces")) {
      settings.warn(
          PREFIX + "ENDPOINT",
          " is a base, so /v1/traces is added to it a second time. A whole URL belongs in "
              + PREFIX
              + "TRACES_ENDPOINT.");
    }
    return target(Urls.withPath(base, path + "/v1/traces"));
  }

  private @Nullable URI endpoint(String name, String defaultScheme) {
    String text = settings.text(name);
    if (text == null) {
      return null;
    }
    URI url = Urls.parse(text.contains("://") ? text : defaultScheme + text);
    if (url == null) {
      settings.warn(
          name,
          "=\""
              + Text.cut(text.substring(text.lastIndexOf('@') + 1).split("[?#]", -1)[0], 200)
              + "\" is not valid. Accepted: a URL that begins with http:// or https://, such as"
              + " http://collector:4318. "
              + settings.instead(name, "Using the default."));
    }
    return url;
  }

  private OtlpTarget target(URI url) {
    boolean gzip = settings.choice(name("COMPRESSION"), "none", "gzip", "none").equals("gzip");
    List<String> authorities = given(name("CERTIFICATE"));
    List<String> keys = given(name("CLIENT_KEY"));
    List<String> chains = given(name("CLIENT_CERTIFICATE"));
    Tls tls =
        authorities.isEmpty() && keys.isEmpty() && chains.isEmpty()
            ? null
            : new TlsSettings(settings).read(authorities, keys, chains);
    return new OtlpTarget(url, headers(), gzip, timeoutNanos(), tls);
  }

  /** A list without one usable header counts as unset. */
  private Map<String, String> headers() {
    Map<String, String> headers = headers(name("HEADERS"));
    return headers.isEmpty() ? headers(PREFIX + "HEADERS") : headers;
  }

  private Map<String, String> headers(String name) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (Map.Entry<String, String> header : Pairs.read(settings, name).entrySet()) {
      if (HttpSender.isSendable(header.getKey(), header.getValue())) {
        headers.put(header.getKey(), header.getValue());
      } else {
        settings.warn(
            name,
            ": a header is left out. Accepted: name=value with no space or colon in the name and no"
                + " line break in the value; not Host, Content-Length or Transfer-Encoding.");
      }
    }
    return headers;
  }
}
