package dev.spanwise.spring.internal.ai;

import dev.spanwise.ai.internal.values.Reflection;
import dev.spanwise.api.Spans;
import dev.spanwise.spring.internal.settings.Releases;
import dev.spanwise.spring.internal.support.Contain;
import io.micrometer.observation.Observation;
import java.util.Set;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.ClassUtils;

/**
 * Tells which observations become typed spans. It refers to no class of Spring AI, which may be
 * absent.
 */
public final class AiObservations implements Condition {
  static final String CLIENT =
      "org.springframework.ai.chat.client.observation.ChatClientObservationContext";
  static final String ADVISOR =
      "org.springframework.ai.chat.client.advisor.observation.AdvisorObservationContext";
  static final String CHAT = "org.springframework.ai.chat.observation.ChatModelObservationContext";
  static final String TOOL =
      "org.springframework.ai.tool.observation.ToolCallingObservationContext";
  static final String EMBEDDING =
      "org.springframework.ai.embedding.observation.EmbeddingModelObservationContext";
  static final String STORE =
      "org.springframework.ai.vectorstore.observation.VectorStoreObservationContext";

  private static final Set<String> ALWAYS = Set.of(CLIENT, ADVISOR, CHAT, TOOL, EMBEDDING);

  /** Version 1 says too little for typed spans, so its observations become plain ones. */
  private static final boolean SUPPORTED =
      Contain.get("Looking at Spring AI", AiObservations::hasVersionTwo, false);

  AiObservations() {}

  /** Returns whether the observation is taken care of here, and needs no plain span. */
  public static boolean covers(Observation.Context context) {
    return isTyped(context) || (SUPPORTED && isStrayModelRequest(context));
  }

  /**
   * The providers' SDKs send a stream's request from a pool that knows no trace, where its span
   * would be a trace of its own. The model call's span stands for it.
   */
  private static boolean isStrayModelRequest(Observation.Context context) {
    return "okhttp.requests".equals(context.getName())
        && context.getParentObservation() == null
        && !Spans.current().getSpanContext().isValid()
        && Reflection.find(context, "getOriginalRequest", "headers", "names")
            instanceof Set<?> names
        && names.contains("X-Stainless-Lang");
  }

  static boolean isTyped(Observation.Context context) {
    String type = context.getClass().getName();
    return SUPPORTED
        && (ALWAYS.contains(type)
            || (type.equals(STORE)
                && "query".equals(Reflection.find(context, "getOperationName"))));
  }

  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    if (!SUPPORTED && Releases.has("org.springframework.ai.chat.model.ChatModel")) {
      Releases.stepBack("Spanwise makes no typed spans of Spring AI's calls", "Spring AI 2");
    }
    return SUPPORTED;
  }

  private static boolean hasVersionTwo() {
    ClassLoader loader = AiObservations.class.getClassLoader();
    return ClassUtils.isPresent(CHAT, loader)
        && ClassUtils.hasMethod(ClassUtils.resolveClassName(CHAT, loader), "isStreaming");
  }
}
