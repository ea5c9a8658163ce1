package dev.spanwise.ai.internal.capture;

import static dev.spanwise.ai.SpanType.MODEL_GENERATION;
import static dev.spanwise.ai.SpanType.TOOL_CALL;
import static dev.spanwise.ai.fixtures.Traced.ordered;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.ai.ErrorInfo;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.ai.internal.adapter.ModelCall;
import dev.spanwise.internal.redact.Redactor;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Secrets reach neither a listener nor an engine, even one that does not redact. */
class TypedRedactionTest {
  private static final String CAPTURE = "otel.instrumentation.genai.capture.message.content";

  @RegisterExtension final Traced traced = new Traced();

  @Test
  void secretsAreMaskedWhateverTheirSpellingTypeOrDepth() {
    Map<String, Object> input =
        ordered(
            "password",
            "p",
            "API-Key",
            "k",
            "ssn",
            123,
            "promptTokens",
            7,
            "accessToken",
            "t",
            "auth",
            ordered("user", "ann", "secret", "s"),
            "key",
            List.of("k1"),
            "note",
            "password=p",
            "body",
            "{\"jwt\": \"j\", \"n\": 1}",
            "args",
            List.of("--token", "t"));
    TypedSpans.inSpan(
        TOOL_CALL.named("tool").metadata("Authorization", "Bearer abc").input(input),
        span -> List.of(ordered("client_secret", "c", "ok", true)));

    String start =
        " tool metadata={Authorization=#} input={password=#, API-Key=#, ssn=#, promptTokens=7, accessToken=#, auth=#, key=#, note=password=#, body={\"jwt\": \"#\", \"n\": 1}, args=[--token, #]}";
    assertThat(traced.story())
        .map(line -> line.replace("[REDACTED]", "#"))
        .containsExactly(
            "span_started" + start, "span_ended" + start + " output=[{client_secret=#, ok=true}]");
  }

  @Test
  void noPartOfASecretIsShownAndAMaskIsNeverMaskedAgain() {
    TypedSpans.startSpan(
            TOOL_CALL
                .named("tool")
                .input(ordered("token", "abcdefghij", "secret", "abcdef", "ssn", 123456789)))
        .end();

    String masked = " tool input={token=[REDACTED], secret=[REDACTED], ssn=[REDACTED]}";
    assertThat(traced.story()).containsExactly("span_started" + masked, "span_ended" + masked);
  }

  @Test
  void aToolsSecretIsMaskedAgainInsideTheNextPrompt() {
    String result = "{\"password\":\"p-123\",\"promptTokens\":12,\"author\":\"x\"}";
    TypedSpans.inSpan(TOOL_CALL.named("login"), span -> result);
    var call =
        TypedSpans.startSpan(
            MODEL_GENERATION
                .named("m")
                .input(List.of(ModelMessage.from("tool").toolResult("c1", result))));
    call.update(update -> update.attribute(ModelGeneration.USAGE, TokenCounts.of(5, 1)));
    call.end();

    assertThat(traced.story().toString() + traced.spans()).doesNotContain("p-123");
    assertThat(call.getInput())
        .asString()
        .contains("response={\"password\":\"[REDACTED]\",\"promptTokens\":12,\"author\":\"x\"}");
    assertThat(traced.attributes("chat m")).containsEntry("gen_ai.usage.input_tokens", 5L);
  }

  @Test
  void aPatternCoversErrorsNamesAndTags() {
    Redactor.install(Redactor.of(true, List.of(), List.of(Pattern.compile("sk-\\w{20}|\\d{16}"))));
    String key = "sk-" + "z".repeat(20);
    TypedSpans.startSpan(
            MODEL_GENERATION
                .named(key)
                .tags(key)
                .input(Map.of(key, 4111111111111111L))
                .attribute(
                    ModelGeneration.PARAMETERS, ModelParameters.none().stopSequences(List.of(key))))
        .error(ErrorInfo.of(new IOException("refused " + key, new IOException(key))).details(key));

    String wire =
        traced.spans().toString() + traced.spans().get(0).getEvents().get(0).getAttributes();
    assertThat(traced.story() + wire)
        .contains("refused [REDACTED]")
        .doesNotContain("sk-z", "4111111111111111");
  }

  @Test
  void aReplyThatIsStillStreamingShowsNoStartOfASecret() {
    Redactor.install(Redactor.of(true, List.of(), List.of(Pattern.compile("sk-z{20}"))));
    traced.settings(Map.of(CAPTURE, "true"));
    ModelCall call = new ModelCall(MODEL_GENERATION.named("m"));
    call.chunk("your key is sk-zzzz");
    call.cancel();

    assertThat(traced.story().toString()).contains("your key is ").doesNotContain("sk-z");
  }

  @Test
  void aStreamedReplyIsKeptFarEnoughPastItsLimitToBeRedacted() {
    traced.settings(Map.of(CAPTURE, "true", "spanwise.ai.max.text", "20"));
    ModelCall call = new ModelCall(MODEL_GENERATION.named("m"));
    call.chunk("https://" + "z".repeat(100) + "@git.test/" + "a".repeat(5000));
    call.cancel();

    assertThat(call.span().getOutput()).isEqualTo("https://REDACTED…[truncated]");
  }

  @Test
  void anErrorKeepsItsFramesAfterAQuoteThatIsNeverClosed() {
    var span = TypedSpans.startSpan(TOOL_CALL.named("t"));
    span.error(new IOException("bad password='one\nhunter2", new IllegalStateException("cause")));

    assertThat(traced.spans().get(0).getEvents().get(0).getAttributes().toString())
        .contains(
            "\tat dev.spanwise.ai.internal.capture.TypedRedactionTest",
            "IllegalStateException: cause")
        .doesNotContain("hunter2");
  }

  @Test
  void aCutNeverExposesTheStartOfASecret() {
    Redactor.install(Redactor.of(true, List.of(), List.of(Pattern.compile("sk-z{20}"))));
    traced.settings(Map.of("spanwise.ai.max.text", "60"));
    for (int pad = 0; pad < 1100; pad++) {
      for (String before : List.of(" ".repeat(pad), "token=" + "t".repeat(pad) + "\n")) {
        var span =
            TypedSpans.startSpan(
                TOOL_CALL
                    .named("t")
                    .inactive()
                    .input(before + "sk-" + "z".repeat(20) + " more".repeat(300)));
        assertThat(span.getInput()).asString().doesNotContain("sk-z").endsWith("…[truncated]");
      }
    }
  }
}
