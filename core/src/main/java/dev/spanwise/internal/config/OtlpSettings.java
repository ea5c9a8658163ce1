package dev.spanwise.internal.config;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.Settings;
import dev.spanwise.api.internal.Text;
import dev.spanwise.internal.export.SpanSink;
import dev.spanwise.internal.http.HttpSender;
import dev.spanwise.internal.http.Tls;
import dev.spanwise.internal.http.Urls;
import dev.spanwise.internal.otlp.GrpcSinks;
import dev.spanwise.internal.otlp.OtlpTarget;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@code OTEL_EXPORTER_OTLP_*}, where a name with {@code TRACES_} beats its twin. */
final class OtlpSettings {
  private static final String PREFIX = "OTEL_EXPORTER_OTLP_";

  private final Settings settings;

  OtlpSettings(Settings settings) {
    this.settings = settings;
  }

  private String name(String suffix) {
    String specific = PREFIX + "TRACES_" + suffix;
    return settings.text(specific) != null ? specific : PREFIX + suffix;
  }

  boolean hasEndpoint() {
    return settings.text(name("ENDPOINT")) != null;
  }

  long timeoutNanos() {
    return settings.timeout(name("TIMEOUT"), SECONDS.toNanos(10));
  }

  /** Returns null where HTTP is to be used. */
  @Nullable SpanSink grpcSink() {
    String name = name("PROTOCOL");
    if (!settings.choice(name, "http/protobuf", "http/protobuf", "grpc").equals("grpc")) {
      return null;
    }
    try {
      String scheme = settings.flag(name("INSECURE"), false) ? "http://" : "https://";
      URI url = endpoint(name("ENDPOINT"), scheme);
      return GrpcSinks.create(
          target(url == null ? URI.create("http://localhost:4317") : Urls.withPath(url, "")));
    } catch (LinkageError | IllegalStateException missing) {
      settings.warn(
          name,
          "=grpc needs the dependency io.opentelemetry:opentelemetry-exporter-otlp. Using"
              + " http/protobuf, which receivers usually take on port 4318, not 4317.");
      return null;
    }
  }

  OtlpTarget httpTarget() {
    URI url = endpoint(PREFIX + "TRACES_ENDPOINT", "");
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
              + " http://collector:4318. Using the default.");
    }
    return url;
  }

  private OtlpTarget target(URI url) {
    boolean gzip = settings.choice(name("COMPRESSION"), "none", "gzip", "none").equals("gzip");
    return new OtlpTarget(url, headers(), gzip, timeoutNanos(), tls());
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    for (Map.Entry<String, String> header : Pairs.read(settings, name("HEADERS")).entrySet()) {
      if (HttpSender.isSendable(header.getKey(), header.getValue())) {
        headers.put(header.getKey(), header.getValue());
      } else {
        settings.warn(
            name("HEADERS"),
            ": a header is left out. Accepted: name=value with no space or colon in the name and no"
                + " line break in the value; not Host, Content-Length or Transfer-Encoding.");
      }
    }
    return headers;
  }

  private @Nullable Tls tls() {
    String authority = name("CERTIFICATE");
    String key = name("CLIENT_KEY");
    String certificate = name("CLIENT_CERTIFICATE");
    boolean wanted =
        settings.text(authority) != null
            || settings.text(key) != null
            || settings.text(certificate) != null;
    return wanted ? TlsSettings.read(settings, authority, key, certificate) : null;
  }
}
