package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import io.micrometer.observation.Observation;
import io.opentelemetry.context.Context;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.ai.chat.client.ChatClientResponse;
import org.springframework.ai.chat.client.observation.ChatClientObservationContext;
import org.springframework.ai.chat.prompt.Prompt;

/** One request to a {@code ChatClient}, with all its rounds and tools. */
record AgentOperation(
    ChatClientObservationContext observed,
    TypedSpan<AgentRun> span,
    AtomicReference<ChatOperation> lastCall)
    implements Operation {
  /** A chat client has no name, so the application may give one as an advisor parameter. */
  private static final String NAME_PARAMETER = "spanwise.agent.name";

  private static final String CONVERSATION_PARAMETER = "chat_memory_conversation_id";

  static Operation start(Observation.Context context, Context parent) {
    ChatClientObservationContext observed = (ChatClientObservationContext) context;
    Prompt prompt = observed.getRequest().prompt();
    Map<String, ?> parameters = observed.getRequest().context();
    TypedSpanOptions<AgentRun> options =
        SpanType.AGENT_RUN
            .named(Objects.toString(parameters.get(NAME_PARAMETER), ""))
            .parentContext(parent)
            .inactive()
            .attribute(
                AgentRun.CONVERSATION_ID,
                parameters.get(CONVERSATION_PARAMETER) instanceof String id ? id : null)
            .attribute(AgentRun.AVAILABLE_TOOLS, Messages.toolNames(prompt))
            .input(Lazy.messages(prompt.getInstructions(), Messages::of));
    AtomicReference<ChatOperation> lastCall = new AtomicReference<>();
    observed.put(ChatOperation.Latest.class, new ChatOperation.Latest(lastCall));
    return new AgentOperation(observed, TypedSpans.startSpan(options), lastCall);
  }

  @Override
  public void stop() {
    // In a stream the client can stop before its model does, whose tokens must be counted first.
    ChatOperation call = lastCall.get();
    if (call != null) {
      call.finish(false);
    }
    Throwable error = observed.getError();
    ChatClientResponse response = observed.getResponse();
    if (error != null) {
      SeenErrors.fail(span, error);
    } else if (response == null && observed.isStream()) {
      span.end(update -> update.cancelled().output(call == null ? null : call.textSoFar()));
    } else {
      span.end(
          update ->
              update.output(
                  Messages.ifCapturing(response == null ? null : response.chatResponse())));
    }
  }
}
