package dev.spanwise.viewer.internal.store;

import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class LiveSpansTest {
  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  private final ExportTraceServiceRequest open =
      request(
          "shop",
          Samples.with(
              Samples.chat(1, 2, 0, 10, 1).clearEndTimeUnixNano().setName("early"),
              "step",
              "pending"));
  private final ExportTraceServiceRequest finished =
      request("shop", Samples.with(Samples.chat(1, 2, 0, 10, 5), "step", "done"));

  @ParameterizedTest
  @ValueSource(strings = {"OFFO", "FO", "OOF", "F"})
  void theFinishedFormWinsInAnyOrderAndCountsOnce(String order) {
    for (String form : order.split("", order.length())) {
      if (form.equals("O")) {
        viewer.sendLive(open);
      } else {
        viewer.send(finished);
      }
    }
    assertThat(viewer.api("/traces/" + traceId(1)))
        .isEqualTo(Client.MAPPER.readTree(Samples.json(finished)));
    JsonNode summary = viewer.summary(1);
    assertThat(summary.get("state").asString()).isEqualTo("finished");
    assertThat(summary.get("name").asString()).isEqualTo("chat small");
    assertThat(
            Stream.of("spans", "openSpans", "aiSpans", "tokens")
                .map(key -> summary.get(key).asInt()))
        .containsExactly(1, 0, 1, 15);
    assertThat(viewer.find("attr=step=done")).containsExactly(1);
    assertThat(viewer.find("attr=step=pending")).isEmpty();
    assertThat(viewer.find("name=early")).isEmpty();
  }

  @Test
  void copiesInOneRequestAreStoredOnce() {
    viewer.send(open.toBuilder().mergeFrom(finished).mergeFrom(finished).mergeFrom(open).build());
    assertThat(viewer.spans(1))
        .singleElement()
        .satisfies(s -> assertThat(s.get("name").asString()).isEqualTo("chat small"));
    assertThat(viewer.find("q=pending")).isEmpty();
  }

  @Test
  void anOpenSpanRunsWhileItIsHeardOf() {
    viewer.sendLive(open);
    viewer.setClock(20_000);
    viewer.sendLive(open);
    viewer.setClock(50_000);
    assertThat(viewer.find("status=running&q=pending")).containsExactly(1);
    viewer.setClock(50_001);
    assertThat(viewer.find("status=running")).isEmpty();
    assertThat(viewer.find("status=abandoned")).containsExactly(1);
    assertThat(viewer.summary(1).get("durationNanos").asLong()).isEqualTo(20_000_000_000L);
  }

  @Test
  void anExportedSpanWithoutAnEndCanStillBeFinished() {
    viewer.send(open);
    assertThat(viewer.summary(1).get("state").asString()).isEqualTo("abandoned");
    viewer.send(finished);
    assertThat(viewer.summary(1).get("state").asString()).isEqualTo("finished");
  }
}
