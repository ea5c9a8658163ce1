package dev.spanwise.spring.internal.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.scripted.Reply;
import dev.spanwise.scripted.ScriptedModel;
import dev.spanwise.spring.fixtures.App;
import io.opentelemetry.sdk.trace.data.SpanData;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.client.ChatClient;

/** With Actuator and Micrometer's own tracing, and with content at its default, which is off. */
class SpringAiBesideBridgeTest {
  @Test
  void noSpanIsDoubledAndNoContentIsRecorded() {
    try (App app = Agents.start(App.Beside.BRIDGE)) {
      for (boolean streamed : new boolean[] {false, true}) {
        app.reset();
        app.bean(ScriptedModel.class)
            .enqueue(
                Reply.toolCall("c1", "weather", "{\"city\":\"Oslo\"}"), Reply.text("Umbrella"));
        SpringAiTest.ask(app.bean(ChatClient.class), streamed, "Question");

        assertThat(app.tree().lines().filter(line -> !line.strip().equalsIgnoreCase("POST")))
            .containsExactly(
                "invoke_agent support",
                "  chat m1",
                "  execute_tool weather",
                "    SELECT",
                "  chat m1");
        assertThat(app.spans().stream().map(SpanData::getTraceId).distinct()).hasSize(1);
        assertThat(app.spans().stream().map(SpanData::getAttributes).toList())
            .asString()
            .doesNotContain("Question", "Oslo", "Umbrella");
      }
    }
  }
}
