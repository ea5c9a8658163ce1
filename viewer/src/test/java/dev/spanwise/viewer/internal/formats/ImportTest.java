package dev.spanwise.viewer.internal.formats;

import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.store.Store;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ImportTest {
  private static final String FIRST =
      Samples.json(request("shop", span(1, 1, 0, "Größe 😀", 0, 5)));
  private static final String SECOND = Samples.json(request("db", span(1, 2, 1, "query", 1, 2)));

  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  private HttpResponse<byte[]> upload(byte[] file) {
    return viewer.call("POST", "/api/import", file);
  }

  private String problemWith(String file) {
    var response = upload(file.getBytes(UTF_8));
    assertThat(response.statusCode()).isEqualTo(400);
    return Client.message(response);
  }

  private void assertImported(byte[] file) {
    assertThat(Client.json(upload(file)).toString())
        .isEqualTo("{\"spans\":2,\"traceIds\":[\"" + traceId(1) + "\"]}");
    assertThat(viewer.spans(1))
        .map(s -> s.get("name").asString())
        .containsExactly("Größe 😀", "query");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false"
  })
  void readsLinesAsEditorsSaveThem(String charset, boolean marked) {
    String text =
        (marked ? "\uFEFF" : "") + "\r\n" + FIRST + "\r\n\r\n  \r\n" + SECOND + "\r\n\r\n";
    assertImported(text.getBytes(Charset.forName(charset)));
  }

  @Test
  void readsAGzippedArrayOfDocuments() throws IOException {
    assertImported(Samples.gzip(("[" + FIRST + ",\n" + SECOND + "]").getBytes(UTF_8)));
  }

  @Test
  void passesOverTheCollectorsLinesOfOtherSignals() {
    assertImported((FIRST + "\n{\"resourceLogs\":[{}]}\n" + SECOND).getBytes(UTF_8));
  }

  @Test
  void aBrokenLineIsNamedAndTheLinesBeforeItAreKept() {
    assertThat(problemWith(FIRST + "\r\n\r\n" + SECOND.substring(0, 40)))
        .isEqualTo("line 3: the JSON stops in the middle; spans imported before it: 1");
    assertThat(viewer.spans(1)).hasSize(1);
  }

  @Test
  void otherFaultsAreNamedToo() {
    assertThat(problemWith(FIRST.substring(0, FIRST.length() - 2) + "\n" + SECOND))
        .startsWith("line 2: not valid JSON")
        .contains("starts on line 1");
    assertThat(problemWith(FIRST.replace("{\"traceId\":\"00", "\n\n{\"traceId\":\"")))
        .startsWith("line 3: the span \"Größe 😀\" needs a traceId");
    assertThat(problemWith("trace,span\n1,2")).startsWith("line 1: not valid JSON");
    assertThat(problemWith("{\"data\": [{\"spans\": []}]}")).startsWith("no spans found");
    assertThat(problemWith("")).startsWith("no spans found");
    assertThat(Client.message(upload(("\n" + FIRST).getBytes(Charset.forName("windows-1252")))))
        .startsWith("line 2: the text is not UTF-8");
  }

  @ParameterizedTest
  @CsvSource({"json,1", "jsonl,3"})
  void aDownloadImportsAsTheSameTrace(String format, int lines) throws IOException {
    viewer.send(
        request(
            "shop",
            IntStream.rangeClosed(1, 2001)
                .mapToObj(id -> span(1, id, id - 1, "s", 0, 1))
                .toList()));
    viewer.sendLive(request("db", span(1, 5000, 1, "open", 0, -1)));
    JsonNode original = viewer.api("/traces/" + traceId(1));
    var download = viewer.get("/api/traces/" + traceId(1) + "?download=" + format);
    assertThat(download.headers().firstValue("Content-Disposition"))
        .contains("attachment; filename=\"trace-" + traceId(1) + "." + format + "\"");
    assertThat(new String(download.body(), UTF_8)).hasLineCount(lines);

    viewer.stop();
    Files.delete(viewer.data.resolve(Store.FILE_NAME));
    viewer.restart();
    upload(download.body());
    assertThat(viewer.api("/traces/" + traceId(1))).isEqualTo(original);
  }

  @Test
  void theLinesBeforeOneThatIsTooLargeAreKept() throws IOException {
    viewer.budget = new MemoryBudget(1 << 20);
    viewer.restart();
    var response =
        upload((FIRST + "\n" + SECOND.replace("query", "q".repeat(1 << 20))).getBytes(UTF_8));
    assertThat(response.statusCode()).isEqualTo(413);
    assertThat(Client.message(response)).startsWith("line 2").endsWith("imported before it: 1");
  }
}
