package dev.spanwise.ai;

import dev.spanwise.ai.internal.wire.Wire;
import java.util.List;

/** The attributes of {@link SpanType#MODEL_STEP}. */
public final class ModelStep {
  /** The step's place in its generation, from 0. */
  public static final TypedKey<ModelStep, Integer> STEP_INDEX = TypedKey.intKey("stepIndex");

  /** The tokens of this step, which count towards the generation that is its parent. */
  public static final TypedKey<ModelStep, TokenCounts> USAGE =
      TypedKey.sentAs(Wire.TOTAL_USAGE, "usage", TokenCounts.class);

  /** Why the step ended. */
  public static final TypedKey<ModelStep, String> FINISH_REASON =
      TypedKey.stringKey("finishReason");

  /** Whether another step follows. */
  public static final TypedKey<ModelStep, Boolean> CONTINUED = TypedKey.booleanKey("isContinued");

  /** The provider's warnings. */
  public static final TypedKey<ModelStep, List<String>> WARNINGS =
      TypedKey.stringListKey("warnings");

  private ModelStep() {}
}
