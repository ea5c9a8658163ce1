package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.Subscription;
import dev.spanwise.ai.TracingEvent;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.testkit.SpanwiseExtension;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerBuilder;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Calls every public method of every library with null and junk in each parameter, and then uses
 * what it returns. Types come from the compiled classes, and objects from the API's own factories.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JunkArgumentsTest {
  private static final List<Class<?>> TYPES =
      Stream.concat(
              Checkout.apiTypes().stream(),
              // The engine implements these.
              Stream.of(TracerProvider.class, TracerBuilder.class, Tracer.class, SpanBuilder.class))
          .toList();
  private static final List<Executable> CALLS =
      TYPES.stream()
          .filter(type -> !isImplementedByUsers(type))
          .flatMap(
              type ->
                  Stream.<Executable>concat(
                      Stream.of(type.getMethods()), Stream.of(type.getConstructors())))
          .filter(JunkArgumentsTest::isForUsers)
          .distinct()
          .sorted(Comparator.comparing(Executable::toString))
          .toList();

  /** How to make a fresh object of each class of ours that has been met. */
  private final Map<Class<?>, Callable<Object>> makers = new LinkedHashMap<>();

  private final Deque<Object> made = new ArrayDeque<>();
  private final Map<String, String> faults = new TreeMap<>();

  /** No engine that the API makes here may send anywhere. */
  @BeforeAll
  static void exportNothing() {
    System.setProperty("otel.traces.exporter", "none");
    System.setProperty("sentry.enabled", "false");
  }

  @AfterAll
  static void forgetSettings() {
    System.clearProperty("otel.traces.exporter");
    System.clearProperty("sentry.enabled");
  }

  @ParameterizedTest
  @ValueSource(strings = {"always_on", "always_off", "stock", "none"})
  void nothingThrows(String engine) throws Exception {
    try (Spanwise ours =
            Tracing.into(new Collected())
                .setting("OTEL_TRACES_SAMPLER", samplerOf(engine))
                .start();
        OpenTelemetrySdk stock = OpenTelemetrySdk.builder().build()) {
      Spans.install(ours);
      addWhatNoMethodReturns();
      Spans.install(
          switch (engine) {
            case "stock" -> stock;
            case "none" -> OpenTelemetry.noop();
            default -> ours;
          });
      findMakers();
      int tried = 0;
      for (Executable call : CALLS) {
        // What makes an engine of its own is the same on any installed one.
        if (engine.equals("always_on") || !setsEngineUp(call.getDeclaringClass())) {
          tried += tryJunk(call);
        }
      }

      assertThat(faults).isEmpty();
      assertThat(tried).isGreaterThan(1000);
      assertThat(CALLS).filteredOn(call -> receiversOf(call).isEmpty()).as("unreached").isEmpty();
    } finally {
      Spans.install(OpenTelemetry.noop());
    }
  }

  private static String samplerOf(String engine) {
    return engine.equals("always_off") ? engine : "always_on";
  }

  private static boolean setsEngineUp(Class<?> type) {
    return type == SpanwiseBuilder.class || type == SpanwiseExtension.class;
  }

  private static boolean isImplementedByUsers(Class<?> type) {
    return type.isAnnotation() || type.isAnnotationPresent(FunctionalInterface.class);
  }

  private static boolean isForUsers(Executable call) {
    boolean byCompiler = call.getDeclaringClass().isEnum() && call.getName().equals("valueOf");
    return !call.getDeclaringClass().getName().startsWith("java.")
        && !byCompiler
        && !Arrays.asList(call.getParameterTypes()).contains(ExtensionContext.class);
  }

  private void addWhatNoMethodReturns() throws Exception {
    add(() -> GlobalOpenTelemetry.getTracer("global"));
    add(() -> Lifecycle.create().inWorkflow("flow", flow -> flow));
    add(
        () -> {
          AtomicReference<Object> update = new AtomicReference<>();
          TypedSpans.startSpan(SpanType.GENERIC.named("s")).error(new Exception(), update::set);
          return update.get();
        });
    try (Spanwise sampling = Tracing.into(new Collected()).start()) {
      CompletableFuture<TracingEvent> event = new CompletableFuture<>();
      try (Subscription listener = TypedSpans.addListener(event::complete)) {
        TypedSpans.startSpan(SpanType.GENERIC.named("s")).end();
        add(event::get);
      }
    }
    add(() -> TracingEvent.class.cast(makers.get(TracingEvent.class).call()).getType());
  }

  private void add(Callable<Object> maker) throws Exception {
    Object object = isolated(maker);
    if (object != null && TYPES.stream().anyMatch(type -> type.isInstance(object))) {
      makers.putIfAbsent(object.getClass(), maker);
    }
  }

  private void findMakers() throws Exception {
    for (int known = -1; known < makers.size(); ) {
      known = makers.size();
      for (Executable call : CALLS) {
        Class<?> result = call instanceof Method m ? m.getReturnType() : call.getDeclaringClass();
        boolean possible =
            Stream.of(call.getParameterTypes()).allMatch(t -> !isOurs(t) || !makersOf(t).isEmpty());
        if (isOurs(result) && possible && !makers.containsKey(result)) {
          for (Callable<Object> receiver : receiversOf(call)) {
            add(() -> invoke(call, receiver.call(), -1, null));
          }
        }
      }
    }
  }

  private static boolean isOurs(Class<?> type) {
    return TYPES.contains(type) && !isImplementedByUsers(type);
  }

  private List<Callable<Object>> makersOf(Class<?> type) {
    List<Class<?>> classes = new ArrayList<>(makers.keySet());
    return classes.stream().filter(type::isAssignableFrom).map(makers::get).toList();
  }

  private List<Callable<Object>> receiversOf(Executable call) {
    return isStatic(call) ? List.of(() -> null) : makersOf(call.getDeclaringClass());
  }

  private static boolean isStatic(Executable call) {
    return call instanceof Constructor || Modifier.isStatic(call.getModifiers());
  }

  private int tryJunk(Executable call) throws Exception {
    int tried = 0;
    for (Callable<Object> receiver : receiversOf(call)) {
      for (int at = 0; at < call.getParameterCount(); at++) {
        for (Object junk : Arguments.junk(call.getParameterTypes()[at])) {
          int position = at;
          tried++;
          try {
            isolated(() -> use(invoke(call, receiver.call(), position, junk)));
          } catch (InvocationTargetException thrown) {
            judge(call, position, thrown.getCause());
          }
        }
      }
    }
    return tried;
  }

  /** The application's own work may throw, and an assertion of the test kit may fail. */
  private void judge(Executable call, int position, Throwable thrown) {
    boolean work =
        call.getParameterTypes()[position].getName().matches("dev.spanwise.*(Function|Consumer)");
    boolean ofTest = call.getDeclaringClass() == SpanwiseExtension.class;
    boolean expected =
        thrown == Arguments.BROKEN ? work || ofTest : ofTest && thrown instanceof AssertionError;
    if (!expected) {
      String where = thrown == Arguments.BROKEN ? "" : " at " + thrown.getStackTrace()[0];
      faults.putIfAbsent("\n" + call + ", parameter " + position, thrown + where);
    }
  }

  /** Junk that is kept would otherwise throw only later. */
  private Object use(Object result) throws Exception {
    for (Executable call : result == null ? List.<Executable>of() : CALLS) {
      Class<?>[] types = call.getParameterTypes();
      if (types.length == 0 && !isStatic(call) && call.getDeclaringClass().isInstance(result)) {
        invoke(call, result, -1, null);
      }
      for (int at = 0; at < types.length; at++) {
        if (isOurs(types[at]) && types[at].isInstance(result)) {
          invoke(call, receiversOf(call).get(0).call(), at, result);
        }
      }
    }
    return result;
  }

  private Object invoke(Executable call, Object receiver, int position, Object given)
      throws Exception {
    Class<?>[] types = call.getParameterTypes();
    Object[] arguments = new Object[types.length];
    for (int at = 0; at < types.length; at++) {
      arguments[at] =
          at == position
              ? given
              : isOurs(types[at]) ? makersOf(types[at]).get(0).call() : Arguments.good(types[at]);
    }
    call.setAccessible(true); // it may be declared in a class that only a public one extends
    Object result =
        call instanceof Method method
            ? method.invoke(receiver, arguments)
            : ((Constructor<?>) call).newInstance(arguments);
    if (result != null && result != receiver && result.getClass().getName().startsWith("dev.")) {
      made.push(result);
    }
    if (result instanceof Spanwise engine) {
      engine.getTracer("user").spanBuilder("work").startSpan().end();
    }
    return result;
  }

  /** Closes what a call made, and gives the next one the same engine and an empty context. */
  private Object isolated(Callable<Object> calls) throws Exception {
    SpanSource installed = Installed.source();
    try (Scope clean = Contexts.enterBoundary(Context.root())) {
      return calls.call();
    } finally {
      while (!made.isEmpty()) {
        Object object = made.pop();
        if (object instanceof SpanwiseExtension extension) {
          extension.afterEach(null);
        } else if (object instanceof AutoCloseable open && !(object instanceof Executor)) {
          open.close();
        }
      }
      Installed.set(installed);
    }
  }
}
