package dev.spanwise.spring.internal;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.spring.SpanwiseCustomizer;
import dev.spanwise.spring.internal.settings.BaggageFields;
import dev.spanwise.spring.internal.settings.BootDefaults;
import dev.spanwise.spring.internal.settings.BootProperties;
import dev.spanwise.spring.internal.settings.ExportSwitches;
import dev.spanwise.spring.internal.settings.SpringSettings;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanLimits;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

/** Fills the engine's builder from the application's properties and beans. */
final class EngineSetup {
  private static final List<String> SDK_CUSTOMIZERS =
      List.of(
          "org.springframework.boot.actuate.autoconfigure.tracing",
          "org.springframework.boot.micrometer.tracing.opentelemetry.autoconfigure");

  private final ConfigurableEnvironment environment;
  private final ConfigurableListableBeanFactory beans;
  private final Map<String, String> settings;
  private final ExportSwitches switches;
  private final boolean besideBridge;
  private final SpanwiseBuilder builder = Spanwise.builder().flushOnExit(false);

  EngineSetup(ConfigurableEnvironment environment, ConfigurableListableBeanFactory beans) {
    this.environment = environment;
    this.beans = beans;
    this.settings = SpringSettings.of(environment);
    this.switches =
        settings.containsKey("otel.traces.exporter")
            ? new ExportSwitches(true, true, true, false)
            : ExportSwitches.of(environment);
    this.besideBridge = BootBeans.hasBridge(beans) && SpringSettings.followsBoot(environment);
  }

  SpanwiseBuilder builder() {
    BootDefaults defaults = new BootDefaults(environment, settings);
    defaults.add();
    addExporters(defaults);
    addProcessors();
    builder.settings(settings);
    TextMapPropagator propagator = new BootPropagation(environment, beans).forEngine();
    if (propagator != null) {
      builder.propagator(propagator);
    }
    if (!BootBeans.isOfSdk(beans, "otelSampler")) {
      beans.getBeanProvider(Sampler.class).ifUnique(builder::sampler);
    }
    beans.getBeanProvider(MeterProvider.class).ifUnique(builder::meterProvider);
    beans.getBeanProvider(LoggerProvider.class).ifUnique(builder::loggerProvider);
    if (besideBridge) {
      warnOfSdkBeans();
    }
    beans
        .getBeanProvider(SpanwiseCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(builder));
    return builder;
  }

  private void addExporters(BootDefaults defaults) {
    // Boot makes an exporter of its own from the same variables, which would send each span twice.
    boolean ownOtlp = BootDefaults.hasEndpoint(settings);
    boolean bootsOtlp = false;
    List<SpanExporter> exporters = new ArrayList<>();
    for (String name : beans.getBeanNamesForType(SpanExporter.class)) {
      boolean boots = BootBeans.isBoots(beans, name);
      if (boots ? !ownOtlp && switches.allowBoots(name) : switches.general()) {
        exporters.add(use(name, SpanExporter.class));
      }
      // Boot's properties are for this exporter, or the application has replaced it with its own.
      bootsOtlp |= !ownOtlp && String.valueOf(beans.getType(name)).contains(".exporter.otlp.");
    }
    if (!bootsOtlp) {
      defaults.addOtlp();
    }
    if (besideBridge && switches.general()) {
      exporters = BridgeExport.around(exporters, BootDefaults.hasEndpoint(settings), beans);
    }
    exporters.forEach(builder::addSpanExporter);
    if (!switches.otlp() || (switches.offForTests() && !BootDefaults.hasEndpoint(settings))) {
      settings.put("otel.traces.exporter", "none");
    }
    if (!switches.general()) {
      settings.putIfAbsent("sentry.enabled", "false");
    }
  }

  private void addProcessors() {
    if (!switches.general()) {
      return; // a processor may export
    }
    for (String name : beans.getBeanNamesForType(SpanProcessor.class)) {
      if (!BootBeans.isOfSdk(beans, name)) {
        builder.addSpanProcessor(use(name, SpanProcessor.class));
      }
    }
    List<String> tags = BaggageFields.named("tag-fields", BootProperties.ofTracing(environment));
    if (!tags.isEmpty()) {
      builder.addSpanProcessor(new TagFields(tags));
    }
  }

  private void warnOfSdkBeans() {
    Stream<Class<?>> customizers =
        SDK_CUSTOMIZERS.stream()
            .map(inPackage -> inPackage + ".SdkTracerProviderBuilderCustomizer")
            .filter(type -> ClassUtils.isPresent(type, beans.getBeanClassLoader()))
            .map(type -> ClassUtils.resolveClassName(type, beans.getBeanClassLoader()));
    List<String> unused =
        Stream.concat(
                customizers, Stream.of(SdkTracerProvider.class, SpanLimits.class, Resource.class))
            .flatMap(type -> Stream.of(beans.getBeanNamesForType(type)))
            .filter(name -> !BootBeans.isBoots(beans, name))
            .toList();
    if (!unused.isEmpty()) {
      Log.SHARED.warn(
          "The beans %s set up Boot's OpenTelemetry SDK, and have no effect on Spanwise's engine."
                  .formatted(unused)
              + " Use a SpanwiseCustomizer.");
    }
  }

  private <T> T use(String name, Class<T> type) {
    LastToClose.outlivedBy(beans, name);
    return beans.getBean(name, type);
  }
}
