package dev.spanwise;

import static io.opentelemetry.api.common.AttributeKey.longArrayKey;
import static io.opentelemetry.api.common.AttributeKey.longKey;
import static io.opentelemetry.api.common.AttributeKey.stringArrayKey;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static io.opentelemetry.api.common.AttributeKey.valueKey;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanLink;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.ApiVersion;
import dev.spanwise.fixtures.OnEachEngine;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.ExceptionEventData;
import io.opentelemetry.sdk.trace.data.LinkData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.data.StatusData;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpanOperationsTest extends OnEachEngine {
  private static final Instant NOON = Instant.parse("2026-01-01T12:00:00.000000123Z");
  private static final long NOON_NANOS = 1_767_268_800_000_000_123L;

  @ParameterizedTest
  @CsvSource({
    "ERROR, ERROR, first",
    "ERROR UNSET, ERROR, first",
    "ERROR ERROR, ERROR, second",
    "ERROR OK, OK, ''",
    "OK ERROR, OK, ''",
    "UNSET, UNSET, ''"
  })
  void okIsFinalAndUnsetIsIgnored(String calls, StatusCode code, String description) {
    Iterator<String> descriptions = List.of("first", "second").iterator();
    try (Span span = Spans.startSpan("s")) {
      for (String call : calls.split(" ", -1)) {
        span.setStatus(StatusCode.valueOf(call), descriptions.next());
      }
    }
    assertThat(span("s").getStatus()).isEqualTo(StatusData.create(code, description));
  }

  @Test
  @Tag("newest-api") // The stock SDK 1.49 drops these links.
  void aLinkWithEmptyIdsNeedsAttributesOrATraceState() {
    SpanContext empty = SpanContext.getInvalid();
    SpanContext withState =
        SpanContext.create(
            empty.getTraceId(),
            empty.getSpanId(),
            TraceFlags.getDefault(),
            TraceState.builder().put("a", "b").build());
    Attributes why = Attributes.of(stringKey("why"), "retry");
    Span other = Spans.startSpan(SpanOptions.named("other").inactive());
    other.end();

    Spans.startSpan(
            SpanOptions.named("s")
                .link(SpanLink.to(other.getSpanContext()))
                .link(SpanLink.to(empty)))
        .addLink(empty)
        .addLinks(List.of(SpanLink.to(empty, why), SpanLink.to(withState)))
        .end();

    assertThat(span("s").getLinks())
        .containsExactly(
            LinkData.create(other.getSpanContext()),
            LinkData.create(empty, why),
            LinkData.create(withState));
  }

  @Test
  void eventsKeepTheOrderOfRecordingAndExplicitTimesStand() {
    Spans.startSpan(SpanOptions.named("s").startTime(NOON).kind(SpanKind.PRODUCER))
        .addEvent("later", NOON.plusNanos(9))
        .addEvent("earlier", Attributes.of(longKey("n"), 1L), NOON_NANOS + 2, NANOSECONDS)
        .end(NOON.plusNanos(10));

    SpanData span = span("s");
    assertThat(span.getKind()).isEqualTo(SpanKind.PRODUCER);
    assertThat(span.getStartEpochNanos()).isEqualTo(NOON_NANOS);
    assertThat(span.getEndEpochNanos()).isEqualTo(NOON_NANOS + 10);
    assertThat(span.getEvents())
        .extracting(EventData::getName, EventData::getEpochNanos)
        .containsExactly(tuple("later", NOON_NANOS + 9), tuple("earlier", NOON_NANOS + 2));
  }

  @Test
  void givenAttributesOverrideThoseOfAnException() {
    Spans.startSpan("s")
        .recordException(
            new IOException("disk"), Attributes.of(stringKey("exception.message"), "mine"))
        .end();

    Attributes event = span("s").getEvents().get(0).getAttributes();
    assertThat(event.get(stringKey("exception.type"))).isEqualTo("java.io.IOException");
    assertThat(event.get(stringKey("exception.message"))).isEqualTo("mine");
    assertThat(event.get(stringKey("exception.stacktrace"))).contains("disk", "SpanOperationsTest");
    assertThat(span("s").getStatus()).isEqualTo(StatusData.unset());
    assertThat(span("s").getEvents().get(0)).isInstanceOf(ExceptionEventData.class);
  }

  @Test
  void bytesListsAndMapsAreCopiedAsTheyStand() {
    byte[] bytes = {1, 2};
    List<Object> list = new ArrayList<>(List.of(1, 2));
    Spans.startSpan("s")
        .setAttributes(
            Map.of("bytes", bytes, "list", list, "map", Map.of("in", List.of(true, "x"))))
        .end();
    bytes[0] = 9;
    list.clear();

    Attributes attributes = span("s").getAttributes();
    assertThat(attributes.get(longArrayKey("list"))).containsExactly(1L, 2L);
    if (ApiVersion.HAS_VALUE_ATTRIBUTES) {
      assertThat(attributes.get(valueKey("bytes"))).isEqualTo(Value.of(new byte[] {1, 2}));
      assertThat(attributes.get(valueKey("map")))
          .isEqualTo(Value.of(Map.of("in", Value.of(Value.of(true), Value.of("x")))));
    } else {
      assertThat(attributes.get(stringKey("map"))).isEqualTo("{\"in\":[true,\"x\"]}");
    }
  }

  @Test
  void nameAndAttributesCanBeReadAndChangedUntilTheEnd() {
    Span span = Spans.startSpan(SpanOptions.named("old").attribute("a", 1).attribute("b", "x"));
    span.setName("new")
        .setAttribute("a", 2)
        .setAttribute("b", (String) null)
        .setAttribute(longKey("a"), null);
    SpanContext ids = span.getSpanContext();
    assertThat(span.isRecording()).isTrue();
    span.end();
    span.setName("late").setAttribute("a", 3).addEvent("late").setStatus(StatusCode.ERROR).end();

    assertThat(span.isRecording()).isFalse();
    assertThat(span.getSpanContext()).isEqualTo(ids);
    assertThat(span.getName()).isEqualTo("new");
    assertThat(span.getAttributes()).isEqualTo(Attributes.of(longKey("a"), 2L));
    assertThat(span("new").getAttributes().get(longKey("a"))).isEqualTo(2);
    assertThat(span("new").getAttributes().get(stringKey("b"))).isNotEqualTo("x");
    assertThat(span("new").getEvents()).isEmpty();
    assertThat(span("new").getStatus()).isEqualTo(StatusData.unset());
  }

  @Test
  void optionsAreNotChangedByTheSpansStartedFromThem() {
    SpanOptions options = SpanOptions.named("s").attribute("a", 1).attribute("b", 1);
    Spans.startSpan(options).setAttribute("a", 2).removeAttribute("b").end();
    try (Span second = Spans.startSpan(options)) {
      assertThat(second.getAttributes())
          .isEqualTo(Attributes.of(longKey("a"), 1L, longKey("b"), 1L));
    }
  }

  @Test
  void badDataNeverThrows() {
    Object hostile =
        new Object() {
          @Override
          public String toString() {
            throw new IllegalStateException();
          }
        };
    Throwable unreadable =
        new Throwable() {
          @Override
          public String getMessage() {
            throw new IllegalStateException();
          }
        };
    List<Object> cyclic = new ArrayList<>();
    cyclic.add(cyclic);
    Spans.startSpan((String) null)
        .setAttribute((String) null, "x")
        .setAttribute("", 1)
        .setAttribute("hostile", hostile)
        .setAttribute("cyclic", cyclic)
        .setAttributes(null)
        .setAllAttributes(null)
        .addEvent(null)
        .addLink(null)
        .addLinks(null)
        .setStatus(null, null)
        .recordException(null)
        .recordException(unreadable)
        .setName(null)
        .end((Instant) null);

    assertThat(span("<unspecified span name>").getAttributes().toBuilder().build())
        .isEqualTo(
            Attributes.of(
                stringKey("hostile"), "[cut]", stringArrayKey("cyclic"), List.of("[cut]")));
  }

  @Test
  void manyThreadsCanChangeOneSpan() {
    Span span = Spans.startSpan("s");
    IntStream.range(0, 120)
        .parallel()
        .forEach(i -> span.setAttribute("k" + i, i).addEvent("e" + i));
    IntStream.range(0, 8).parallel().forEach(i -> span.end());
    assertThat(span("s").getAttributes().size()).isEqualTo(120);
    assertThat(span("s").getEvents()).hasSize(120);
  }

  @Test
  void everythingIsANoOpWithoutAnEngine() {
    Spans.install(OpenTelemetry.noop());
    Span span = Spans.startSpan("s").setAttribute("a", 1);
    Spans.setTraceAttribute("a", 1);
    Spans.keepTrace();
    assertThat(span.isRecording()).isFalse();
    assertThat(span.getSpanContext().isValid()).isFalse();
    assertThat(Context.current()).isSameAs(Context.root());
    assertThat(Spans.<Integer, RuntimeException>inSpan("s", inner -> 7)).isEqualTo(7);
    span.end();
    assertThat(spans()).isEmpty();
  }
}
