package dev.spanwise.viewer.internal.store;

import static dev.spanwise.viewer.fixtures.Samples.lifecycleRequest;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import dev.spanwise.viewer.internal.io.Resources;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StoreTest {
  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  private Path file() {
    return viewer.data.resolve(Store.FILE_NAME);
  }

  private Store open(Format format) throws IOException {
    return Store.open(viewer.data, format, Store.NO_CAP, InstantSource.system());
  }

  @Test
  void concurrentSendersOfTheSameSpansStoreEachOnce() throws Exception {
    ExecutorService senders = Executors.newFixedThreadPool(4);
    Callable<Object> sendAll =
        Executors.callable(
            () ->
                IntStream.rangeClosed(1, 10)
                    .forEach(t -> viewer.send(request("shop", lifecycleRequest(t, "/a", t, 10)))));
    for (Future<Object> sent : senders.invokeAll(Collections.nCopies(4, sendAll))) {
      sent.get();
    }
    senders.shutdown();
    assertThat(viewer.number("SELECT count(*) FROM spans")).isEqualTo(80);
    assertThat(viewer.api("/routes").at("/routes/0/count").asInt()).isEqualTo(10);
  }

  @Test
  void theCapEvictsTheOldestTracesWholeAndSparesARunningOne() throws IOException {
    viewer.maxBytes = 1 << 20;
    viewer.restart();
    viewer.send(request("gone", span(1, 1, 0, "forgotten", 0, 1)));
    viewer.sendLive(request("shop", span(2, 1, 0, "long job", 0, -1)));
    sendLargeTraces(3, 60);

    List<Integer> kept = viewer.find("name=large");
    assertThat(kept.size()).isBetween(10, 25);
    assertThat(kept)
        .isEqualTo(IntStream.iterate(60, t -> t - 1).limit(kept.size()).boxed().toList());
    kept.forEach(trace -> assertThat(viewer.spans(trace)).hasSize(9));
    assertThat(viewer.find("status=running")).containsExactly(2);
    assertThat(viewer.number("SELECT count(*) FROM spans")).isEqualTo(9L * kept.size() + 1);
    assertThat(viewer.number("SELECT count(*) FROM requests")).isEqualTo(kept.size());
    assertThat(viewer.number("SELECT count(*) FROM terms")).isEqualTo(kept.size() + 1);
    assertThat(viewer.api("/names").toString()).doesNotContain("gone", "forgotten");
    viewer.stop();
    assertThat(Files.size(file())).isLessThanOrEqualTo(1 << 20);
  }

  @Test
  void aLoweredCapShrinksTheFile() throws IOException {
    sendLargeTraces(1, 60);
    viewer.maxBytes = 1 << 20;
    viewer.restart();
    assertThat(Files.size(file())).isGreaterThan(2 << 20);
    sendLargeTraces(61, 61);
    viewer.stop();
    assertThat(Files.size(file())).isLessThanOrEqualTo(1 << 20);
  }

  private void sendLargeTraces(int first, int last) {
    for (int trace = first; trace <= last; trace++) {
      List<Span.Builder> spans = new ArrayList<>(lifecycleRequest(trace, "/a", trace, 10));
      spans.add(
          Samples.with(
              span(trace, 9, 1, "large", trace, trace + 1), "padding", "x".repeat(40_000)));
      viewer.send(request("shop", spans));
    }
  }

  @Test
  void aMigrationKeepsTheSpansAndANewerFormatIsRefusedUntouched() throws IOException {
    viewer.send(request("shop", span(1, 1, 0, "a", 0, 1)));
    viewer.stop();
    try (Store newer =
        open(
            Format.CURRENT.then(
                sql -> sql.script("ALTER TABLE spans ADD note INTEGER DEFAULT 7")))) {
      newer.read(
          sql -> assertThat(sql.number("SELECT note FROM spans WHERE name = 'a'")).isEqualTo(7));
    }
    byte[] before = Files.readAllBytes(file());

    assertThatThrownBy(viewer::restart)
        .hasMessageContaining("has format 2, and this viewer reads up to format 1");
    assertThat(file()).hasBinaryContent(before);
    assertThat(viewer.data.toFile().list()).containsExactly(Store.FILE_NAME);
  }

  @Test
  void aNewerFormatThatIsOnlyInTheLogIsRefusedToo() throws IOException {
    viewer.stop();
    try (Store newer = open(Format.CURRENT.then(sql -> {}))) {
      assertThatThrownBy(viewer::restart).hasMessageContaining("has format 2");
      newer.read(sql -> assertThat(sql.number("PRAGMA user_version")).isEqualTo(2));
    }
  }

  @Test
  void aFailedMigrationChangesNothing() throws IOException {
    viewer.send(request("shop", span(1, 1, 0, "a", 0, 1)));
    viewer.stop();
    assertThatThrownBy(
            () -> open(Format.CURRENT.then(sql -> sql.script("DELETE FROM spans; NONSENSE"))))
        .isInstanceOf(IOException.class);
    viewer.restart();
    assertThat(viewer.spans(1)).hasSize(1);
  }

  @Test
  void otherFilesAreRefusedUntouched() throws Exception {
    viewer.stop();
    Files.delete(file());
    try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + file().toUri());
        Sql sql = new Sql(other)) {
      sql.script("CREATE TABLE recipes (name)");
    }
    assertThatThrownBy(viewer::restart).hasMessageContaining("another program's database");

    Files.writeString(file(), "my notes ".repeat(100));
    assertThatThrownBy(viewer::restart).hasMessageContaining("not a database");
    assertThat(file()).hasContent("my notes ".repeat(100));
  }

  /** If this fails, the stored format changed: add a migration, and leave the file as it is. */
  @Test
  void readsAStoreOfFormatOne() throws IOException {
    viewer.stop();
    try (InputStream in =
        new GZIPInputStream(new ByteArrayInputStream(Resources.require("format-1.db.gz")))) {
      Files.write(file(), in.readAllBytes());
    }
    viewer.restart();
    assertThat(viewer.api("/traces/" + traceId(0xAB)))
        .isEqualTo(Client.MAPPER.readTree(Resources.require("every-field.json")));
    assertThat(
            viewer.find(
                "service=shop&name=checkout&attr=big=9007199254740993&q=declined&route=/cart"))
        .containsExactly(0xAB);
    viewer.send(request("shop", span(0xAB, 7, 0xCD, "late", 0, 1)));
    assertThat(viewer.summary(0xAB).get("spans").asInt()).isEqualTo(2);
  }

  @Test
  void aRunningTraceKeepsItsOwnResourcesAndNamesButNotThoseOfEvictedTraces() throws IOException {
    viewer.maxBytes = 1 << 20;
    viewer.restart();
    viewer.sendLive(request("batch", span(1, 1, 0, "long job", 0, -1)));
    viewer.send(request("batch", span(1, 2, 1, "step", 0, 1)));
    viewer.send(request("batch", span(2, 1, 0, "step", 0, 1)));
    for (int trace = 3; trace <= 100; trace++) {
      String padding = trace + " ".repeat(5000);
      viewer.send(request("pod" + padding, span(trace, 1, 0, "query" + padding, trace, trace + 1)));
    }

    List<Integer> kept = viewer.find("");
    assertThat(kept).hasSizeGreaterThan(10).hasSizeLessThan(90).contains(1, 100);
    assertThat(viewer.spans(1)).hasSize(2);
    assertThat(viewer.api("/names").get("services")).hasSize(kept.size());
    assertThat(viewer.api("/names?service=batch").get("names").toString()).isEqualTo("[\"step\"]");
  }
}
