package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.api.internal.support.Text;
import dev.spanwise.internal.propagation.TraceContextPropagator;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code OTEL_PROPAGATORS}. */
public final class PropagatorSettings {
  private static final String NAME = "OTEL_PROPAGATORS";
  private static final String EXTENSION = "io.opentelemetry.extension.trace.propagation.";
  private static final String EXTENSION_JAR =
      "io.opentelemetry:opentelemetry-extension-trace-propagators";

  private PropagatorSettings() {}

  public static List<TextMapPropagator> read(Settings settings) {
    Set<String> names = new LinkedHashSet<>();
    for (String name : settings.list(NAME)) {
      names.add(name.toLowerCase(Locale.ROOT));
    }
    List<TextMapPropagator> propagators = new ArrayList<>();
    for (String name : names) {
      TextMapPropagator propagator = named(name, settings);
      if (propagator != null) {
        propagators.add(propagator);
      }
    }
    if (propagators.isEmpty() && !names.contains("none")) {
      propagators.add(new TraceContextPropagator());
      propagators.add(W3CBaggagePropagator.getInstance());
    }
    return propagators;
  }

  private static @Nullable TextMapPropagator named(String name, Settings settings) {
    return switch (name) {
      case "none" -> null;
      case "tracecontext" -> new TraceContextPropagator();
      case "baggage" -> W3CBaggagePropagator.getInstance();
      case "b3" ->
          load(name, EXTENSION + "B3Propagator", "injectingSingleHeader", EXTENSION_JAR, settings);
      case "b3multi" ->
          load(name, EXTENSION + "B3Propagator", "injectingMultiHeaders", EXTENSION_JAR, settings);
      case "jaeger" ->
          load(name, EXTENSION + "JaegerPropagator", "getInstance", EXTENSION_JAR, settings);
      case "ottrace" ->
          load(name, EXTENSION + "OtTracePropagator", "getInstance", EXTENSION_JAR, settings);
      case "xray" ->
          load(
              name,
              "io.opentelemetry.contrib.awsxray.propagator.AwsXrayPropagator",
              "getInstance",
              "io.opentelemetry.contrib:opentelemetry-aws-xray-propagator",
              settings);
      default -> {
        settings.warn(
            NAME,
            ": \""
                + Text.cut(name, 200)
                + "\" is left out. Accepted: tracecontext, baggage, b3, b3multi, jaeger, ottrace,"
                + " xray, none.");
        yield null;
      }
    };
  }

  private static @Nullable TextMapPropagator load(
      String name, String type, String factory, String artifact, Settings settings) {
    try {
      return (TextMapPropagator) Class.forName(type).getMethod(factory).invoke(null);
    } catch (ReflectiveOperationException | LinkageError missing) {
      settings.warn(NAME, ": " + name + " is left out. It needs the dependency " + artifact + ".");
      return null;
    }
  }
}
