package dev.spanwise.internal.propagation;

import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of W3C Trace Context, level 2. */
class TraceContextPropagatorTest {
  private static final String IDS = "12345678901234567890123456789abc-1234567890123456";
  private static final String PARENT = "00-" + IDS + "-01";
  private static final TextMapGetter<Map<String, List<String>>> HEADERS =
      new TextMapGetter<>() {
        @Override
        @SuppressWarnings("deprecation")
        public Iterable<String> keys(Map<String, List<String>> headers) {
          return headers.keySet();
        }

        @Override
        public String get(Map<String, List<String>> headers, String name) {
          return headers.get(name).stream().findFirst().orElse(null);
        }

        @Override
        public Iterator<String> getAll(Map<String, List<String>> headers, String name) {
          return headers.get(name).iterator();
        }
      };

  private final TraceContextPropagator propagator = new TraceContextPropagator();

  private Context extract(List<String> parents, String... states) {
    return propagator.extract(
        Context.root(), Map.of("traceparent", parents, "tracestate", List.of(states)), HEADERS);
  }

  private Map<String, String> passOn(List<String> parents, String... states) {
    Map<String, String> out = new HashMap<>();
    propagator.inject(extract(parents, states), out, Map::put);
    return out;
  }

  private String state(String... headers) {
    Map<String, String> out = passOn(List.of(PARENT), headers);
    assertThat(out).containsEntry("traceparent", PARENT);
    return out.get("tracestate");
  }

  @ParameterizedTest
  @CsvSource({
    "' \t00-%s-01\t ', 01",
    "00-%s-00, 00",
    "00-%s-03, 03",
    "00-%s-ff, 03",
    "00-%s-14, 00",
    "cc-%s-01, 01",
    "cc-%s-01-what-the-future-holds, 01"
  })
  void aValidParentGoesOnWithOnlyItsKnownFlags(String form, String flags) {
    assertThat(passOn(List.of(form.formatted(IDS))))
        .isEqualTo(Map.of("traceparent", "00-" + IDS + "-" + flags));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "ff-" + IDS + "-01",
        "0-" + IDS + "-01",
        "000-" + IDS + "-01",
        ".0-" + IDS + "-01",
        "00-" + IDS + "-1",
        "00-" + IDS + "-001",
        "00-" + IDS + "-0g",
        PARENT + ".",
        PARENT + "-more",
        "cc-" + IDS + "-01.more",
        "00-12345678901234567890123456789ABC-1234567890123456-01",
        "00-00000000000000000000000000000000-1234567890123456-01",
        "00-12345678901234567890123456789abc-0000000000000000-01"
      })
  void aMalformedParentStartsANewTraceWithoutTheState(String parent) {
    assertThat(passOn(List.of(parent), "a=1")).isEmpty();
  }

  @Test
  @Tag("newest-api")
  void repeatedParentsAreRefusedAndRepeatedStatesJoined() {
    assertThat(passOn(List.of(PARENT, PARENT))).isEmpty();
    assertThat(state("foo=1,bar=2", "", "baz=3")).isEqualTo("foo=1,bar=2,baz=3");
  }

  @Test
  void membersKeepTheirOrderAndLoseTheirPadding() {
    assertThat(state(" \tfoo=1 \t, ,,bar= 2\t")).isEqualTo("foo=1,bar= 2");
    assertThat(state("foo=1,foo=2")).isEqualTo("foo=1");
    assertThat(state("")).isNull();
  }

  @Test
  void everyKeyAndValueOfLevelTwoTravels() {
    String printable =
        IntStream.range(0x20, 0x7f)
            .filter(c -> c != ',' && c != '=')
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    for (String key :
        List.of(
            "foo@",
            "foo@@bar",
            "foo@bar@baz",
            "0_-*/",
            "z".repeat(256),
            "t".repeat(242) + "@" + "v".repeat(13),
            "t@" + "v".repeat(15))) {
      assertThat(state("a=1," + key + "=" + printable)).isEqualTo("a=1," + key + "=" + printable);
    }
  }

  @Test
  void oneBadMemberOrAThirtyThirdDropsTheWholeState() {
    for (String bad :
        List.of(
            "FOO=1",
            "foo.bar=1",
            "foo =1",
            "@foo=1",
            "foo=",
            "foo",
            "foo=a=b",
            "foo=\u00e4",
            "z".repeat(257) + "=1",
            "a=" + "v".repeat(257))) {
      assertThat(state("ok=1," + bad)).as(bad).isNull();
    }
    String full =
        IntStream.range(0, 32).mapToObj(i -> "k" + i + "=1").collect(Collectors.joining(","));
    assertThat(state(full)).isEqualTo(full);
    assertThat(state(full + ",one=more")).isNull();
  }

  @Test
  void aSamplerCanChangeAStateThatTheStockClassWouldRefuse() {
    TraceState state =
        Span.fromContext(extract(List.of(PARENT), "a@b@c=1,ot=2,x=3"))
            .getSpanContext()
            .getTraceState();
    assertThat(
            W3cTraceState.textOf(
                state.toBuilder().put("ot", "9").put("BAD", "1").remove("x").build()))
        .isEqualTo("ot=9,a@b@c=1");
  }
}
