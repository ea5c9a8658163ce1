package dev.spanwise.spring.internal;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.config.PropagatorSettings;
import dev.spanwise.spring.internal.settings.BaggageFields;
import dev.spanwise.spring.internal.settings.BootProperties;
import dev.spanwise.spring.internal.settings.ExportSwitches;
import dev.spanwise.spring.internal.settings.SpringSettings;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.context.propagation.TextMapSetter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

/** Chooses the headers that Boot would read and write, unless {@code OTEL_PROPAGATORS} is set. */
public final class BootPropagation {
  private static final String SETTING = "otel.propagators";
  private static final String PROPERTY = "management.tracing.propagation.";

  private final ConfigurableEnvironment environment;
  private final ListableBeanFactory beans;
  private final BootProperties boot;
  private final ExportSwitches switches;
  private final Settings settings;

  public BootPropagation(ConfigurableEnvironment environment, ListableBeanFactory beans) {
    this.environment = environment;
    this.beans = beans;
    this.boot = BootProperties.ofTracing(environment);
    this.switches = ExportSwitches.of(environment);
    this.settings = SpringSettings.settings(environment);
  }

  /**
   * Returns what reads a request. Beside the bridge Boot never asks an engine of the application.
   */
  public TextMapPropagator incoming(OpenTelemetry engine) {
    TextMapPropagator bridges =
        beans.containsBean(EngineAutoConfiguration.ENGINE_BEAN) ? null : ofBridge();
    return bridges == null ? engine.getPropagators().getTextMapPropagator() : bridges;
  }

  boolean isOverruled() {
    return settings.text(SETTING) != null;
  }

  /** Returns our engine's propagator, or null if its own settings say all. */
  @Nullable TextMapPropagator forEngine() {
    TextMapPropagator bridges = ofBridge();
    if (bridges != null) {
      return bridges;
    }
    List<String> remote = BaggageFields.named("remote-fields", boot);
    List<TextMapPropagator> parts = new ArrayList<>();
    if (isOverruled()) {
      if (remote.isEmpty()
          || settings.list(SETTING).stream().noneMatch("baggage"::equalsIgnoreCase)) {
        return null;
      }
      parts.addAll(PropagatorSettings.read(settings));
    } else if (!switches.general()) {
      return TextMapPropagator.noop();
    } else if (remote.isEmpty() && BaggageFields.isOn(boot) && !hasTypes()) {
      return null;
    } else {
      parts.addAll(byType());
    }
    if (!remote.isEmpty()) {
      parts.add(new RemoteFields(remote));
    }
    return TextMapPropagator.composite(parts);
  }

  /** Boot's bean holds the application's own propagators too. */
  private @Nullable TextMapPropagator ofBridge() {
    ContextPropagators boots =
        BootBeans.hasBridge(beans)
                && SpringSettings.followsBoot(environment)
                && !isOverruled()
                && !switches.offForTests()
            ? beans.getBeanProvider(ContextPropagators.class).getIfUnique()
            : null;
    return boots == null ? null : boots.getTextMapPropagator();
  }

  private boolean hasTypes() {
    return Stream.of("type", "consume", "produce")
        .anyMatch(name -> boot.choices(Type.class, PROPERTY + name) != null);
  }

  private List<TextMapPropagator> byType() {
    List<Type> read = types("consume");
    List<Type> written = types("produce");
    List<TextMapPropagator> parts = new ArrayList<>();
    parts.add(new Split(propagatorsOf(read), propagatorsOf(written)));
    if (BaggageFields.isOn(boot)) {
      List<TextMapPropagator> baggage = List.of(W3CBaggagePropagator.getInstance());
      parts.add(
          new Split(
              read.contains(Type.W3C) ? baggage : List.of(),
              written.contains(Type.W3C) ? baggage : List.of()));
    }
    return parts;
  }

  private List<Type> types(String direction) {
    String name = PROPERTY + "type";
    List<Type> given = boot.choices(Type.class, name);
    if (given == null) {
      name = PROPERTY + direction;
      given = boot.choices(Type.class, name);
    }
    boolean hasB3 =
        ClassUtils.isPresent(
            "io.opentelemetry.extension.trace.propagation.B3Propagator",
            BootPropagation.class.getClassLoader());
    if (given == null) {
      return direction.equals("consume") && hasB3 ? List.of(Type.values()) : List.of(Type.W3C);
    }
    if (!hasB3 && given.stream().anyMatch(type -> type != Type.W3C)) {
      BootProperties.warn(
          name,
          " names B3, which needs io.opentelemetry:opentelemetry-extension-trace-propagators");
      return List.of(Type.W3C);
    }
    return given;
  }

  private static List<TextMapPropagator> propagatorsOf(List<Type> types) {
    return types.stream()
        .map(type -> new Settings(Map.of(), Map.of(), Map.of(SETTING, type.setting), Log.SHARED))
        .flatMap(one -> PropagatorSettings.read(one).stream())
        .toList();
  }

  enum Type {
    W3C("tracecontext"),
    B3("b3"),
    B3_MULTI("b3multi");

    final String setting;

    Type(String setting) {
      this.setting = setting;
    }
  }

  /** Writes in some formats and reads others, of which the first to find a span counts. */
  private record Split(List<TextMapPropagator> readers, List<TextMapPropagator> writers)
      implements TextMapPropagator {
    @Override
    public Collection<String> fields() {
      return Stream.concat(writers.stream(), readers.stream())
          .flatMap(part -> part.fields().stream())
          .distinct()
          .toList();
    }

    @Override
    public <C> void inject(Context context, @Nullable C carrier, TextMapSetter<C> setter) {
      writers.forEach(writer -> writer.inject(context, carrier, setter));
    }

    @Override
    public <C> Context extract(Context context, @Nullable C carrier, TextMapGetter<C> getter) {
      Context found = context;
      for (TextMapPropagator reader : readers) {
        found = reader.extract(context, carrier, getter);
        if (!Objects.equals(Span.fromContextOrNull(found), Span.fromContextOrNull(context))) {
          break;
        }
      }
      return found;
    }
  }
}
