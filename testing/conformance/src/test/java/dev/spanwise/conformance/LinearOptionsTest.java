package dev.spanwise.conformance;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.sun.management.ThreadMXBean;
import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.SpanLink;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.sdk.resources.Resource;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Counts bytes, not time: what copies all that it has at each call allocates quadratically. */
class LinearOptionsTest {
  private static final SpanLink LINK = SpanLink.to(SpanContext.getInvalid());

  private interface Use extends Consumer<List<String>> {}

  static List<Named<Use>> uses() {
    return List.of(
        named("attributes", keys -> start(SpanOptions.named("s").attributes(mapOf(keys)))),
        named("attribute", plain((options, key) -> options.attribute(key, 1))),
        named("map by map", plain((options, key) -> options.attributes(Map.of(key, 1)))),
        named("link", plain((options, key) -> options.link(LINK))),
        named("typed link", typed((options, key) -> options.link(LINK))),
        named("tags", typed(TypedSpanOptions::tags)),
        named("context keys", typed(TypedSpanOptions::requestContextKeys)),
        named("metadata", typed((options, key) -> options.metadata(key, 1))),
        named("message", keys -> fold(keys, ModelMessage.from("user"), ModelMessage::text)),
        named(
            "health",
            keys -> fold(keys, Lifecycle.builder(), Lifecycle.Builder::healthPath).build()),
        named("resource", engine((builder, key) -> builder.resource(resourceWith(key)))),
        named("setting", engine((builder, key) -> builder.setting(key, "1"))),
        named("rules", engine((builder, key) -> builder.hideSpans("name:" + key))),
        named("secret names", engine(SpanwiseBuilder::redactName)));
  }

  @ParameterizedTest
  @MethodSource("uses")
  void eightTimesTheEntriesCostFarLessThanSixtyFourTimes(Use use) {
    try (Spanwise engine = Tracing.into(new Collected()).start()) {
      bytesFor(use, 100);
      assertThat(bytesFor(use, 8000)).isLessThan(16 * bytesFor(use, 1000));
    }
  }

  @Test
  void manyAttributesBehaveAsAMap() {
    Collected exported = new Collected();
    Random random = new Random(3);
    Map<String, Object> expected = new HashMap<>();
    SpanOptions options = SpanOptions.named("s");
    try (Spanwise engine = Tracing.into(exported).start()) {
      for (long i = 0; i < 500; i++) {
        String key = "k" + random.nextInt(i < 300 ? 60 : 20);
        Long value = random.nextInt(4) == 0 ? null : i;
        start(options.attribute(key, "on a branch").attribute("branch", true));
        options = options.attribute(key, value);
        expected.compute(key, (same, earlier) -> value);
        start(options);
        if (i % 25 == 0) {
          engine.flush();
          assertThat(Trees.attributesOf(exported.spans().get(exported.spans().size() - 1)))
              .isEqualTo(expected);
        }
      }
    }
  }

  private static long bytesFor(Use use, int entries) {
    List<String> keys = IntStream.range(0, entries).mapToObj(i -> "key" + i).toList();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    use.accept(keys);
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  private static Use plain(BiFunction<SpanOptions, String, SpanOptions> add) {
    return keys -> start(fold(keys, SpanOptions.named("s"), add));
  }

  private static Use typed(BiFunction<TypedSpanOptions<Void>, String, TypedSpanOptions<Void>> add) {
    return keys -> TypedSpans.startSpan(fold(keys, SpanType.GENERIC.named("s"), add)).end();
  }

  private static Use engine(BiFunction<SpanwiseBuilder, String, SpanwiseBuilder> add) {
    return keys -> fold(keys, Tracing.into(new Collected()), add).build().close();
  }

  private static <B> B fold(List<String> keys, B builder, BiFunction<B, String, B> add) {
    for (String key : keys) {
      builder = add.apply(builder, key);
    }
    return builder;
  }

  private static void start(SpanOptions options) {
    Spans.startSpan(options).end();
  }

  private static Map<String, String> mapOf(List<String> keys) {
    return keys.stream().collect(toMap(key -> key, key -> key));
  }

  private static Resource resourceWith(String key) {
    return Resource.builder().put(key, 1).build();
  }
}
