package dev.spanwise.spring.internal.ai;

import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.scripted.Reply;
import dev.spanwise.scripted.ScriptedModel;
import dev.spanwise.spring.fixtures.App;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.ToolExecutionException;
import org.springframework.ai.tool.execution.ToolExecutionExceptionProcessor;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;

/** A Spring AI application behaves the same with the starter off and on. */
class SpringAiOffAndOnTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private static App off;
  private static App on;
  private static OffAndOn<App> both;

  @BeforeAll
  static void start() {
    off = Agents.start(App.Beside.ACTUATOR, "spanwise.enabled=false");
    on = Agents.start(App.Beside.ACTUATOR);
    both = OffAndOn.sharing(off, on, () -> on.spans().size());
  }

  @AfterAll
  static void stop() {
    on.close();
    off.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void answersToolErrorsAndRefusals(boolean streamed) throws Exception {
    both.assertSame(
        (app, notes) -> {
          ScriptedModel server = app.bean(ScriptedModel.class);
          ChatClient client = app.bean(ChatClient.class);
          server.enqueue(
              Reply.toolCall("c1", "weather", "{\"city\":\"Oslo\"}")
                  .andToolCall("c2", "clock", "{}"),
              Reply.text("It rains."),
              Reply.failure(422, "Cannot process: hi"));
          notes.result("answer", () -> SpringAiTest.ask(client, streamed, "hi"));
          notes.add("told to the model", server.lastRequest().texts("tool"));
          notes.result("refusal", () -> SpringAiTest.ask(client, streamed, "hi"));
          notes.add("model", app.bean(ChatModel.class).getClass());
          notes.add("temperature", app.bean(ChatModel.class).getOptions().getTemperature());
        });
  }

  @Test
  void aStreamsSignalsUpToItsCancellation() throws Exception {
    both.assertSame(
        (app, notes) -> {
          app.bean(ScriptedModel.class).enqueue(Reply.text("one two three four"));
          app.bean(ChatClient.class).prompt("hi").stream()
              .content()
              .doOnCancel(() -> notes.add("cancelled", true))
              .take(2)
              .doOnNext(chunk -> notes.add("chunk", chunk))
              .blockLast(PATIENCE);
        });
  }

  record OfARecord(String text) implements ToolExecutionExceptionProcessor {
    @Override
    public String process(ToolExecutionException failure) {
      return text;
    }
  }

  static class WithAFinalMethod implements ToolExecutionExceptionProcessor {
    private final AtomicInteger calls = new AtomicInteger();

    @Override
    public final String process(ToolExecutionException failure) {
      return "call " + calls.incrementAndGet();
    }
  }

  static class WithAField implements ToolExecutionExceptionProcessor {
    int calls;

    @Override
    public String process(ToolExecutionException failure) {
      return "call " + ++calls;
    }
  }

  @Test
  void theApplicationsOwnProcessorOfToolErrors() throws Exception {
    ToolDefinition tool =
        ToolDefinition.builder().name("clock").description("time").inputSchema("{}").build();
    ToolExecutionException failure = new ToolExecutionException(tool, new IllegalStateException());
    both.assertSame(
        (app, notes) -> {
          AutowireCapableBeanFactory beans = app.context.getAutowireCapableBeanFactory();
          for (Object own : List.of(new OfARecord("a"), new WithAFinalMethod(), new WithAField())) {
            var bean = (ToolExecutionExceptionProcessor) beans.initializeBean(own, "processor");
            notes.add("keeps its class", own.getClass().isInstance(bean));
            notes.result("processed", () -> bean.process(failure));
            notes.add("field", bean instanceof WithAField counting ? counting.calls : null);
          }
          app.bean(ScriptedModel.class).enqueue(Reply.text("ok"));
          notes.add("answer", SpringAiTest.ask(app.bean(ChatClient.class), false, "hi"));
        });
  }
}
