package dev.spanwise.ai;

import dev.spanwise.ai.internal.wire.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The attributes of the {@code WORKFLOW_} span types. */
public final class WorkflowSpan {
  private WorkflowSpan() {}

  /** The attributes of {@link SpanType#WORKFLOW_RUN}. The span's name is the workflow's. */
  public static final class Run {
    /** How the run stands, such as {@code success}, {@code failed} or {@code suspended}. */
    public static final TypedKey<Run, String> STATUS = TypedKey.stringKey("status");

    /** The tokens of the whole run. Unless it is set, it is the sum of the model calls below. */
    public static final TypedKey<Run, TokenCounts> USAGE =
        TypedKey.sentAs(Wire.TOTAL_USAGE, "usage", TokenCounts.class);

    private Run() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_STEP}. */
  public static final class Step {
    /** How the step stands, such as {@code success}, {@code failed} or {@code skipped}. */
    public static final TypedKey<Step, String> STATUS = TypedKey.stringKey("status");

    /** What the step does. */
    public static final TypedKey<Step, String> DESCRIPTION = TypedKey.stringKey("description");

    private Step() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_CONDITIONAL}. */
  public static final class Conditional {
    /** How many conditions there are. */
    public static final TypedKey<Conditional, Integer> CONDITION_COUNT =
        TypedKey.intKey("conditionCount");

    /** The indexes of those that held. */
    public static final TypedKey<Conditional, List<Integer>> TRUTHY_INDEXES =
        TypedKey.own("truthyIndexes", List.class);

    /** The steps that were chosen. */
    public static final TypedKey<Conditional, List<String>> SELECTED_STEPS =
        TypedKey.stringListKey("selectedSteps");

    private Conditional() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_CONDITIONAL_EVAL}. */
  public static final class ConditionalEval {
    /** The condition's place, from 0. */
    public static final TypedKey<ConditionalEval, Integer> CONDITION_INDEX =
        TypedKey.intKey("conditionIndex");

    /** Whether it held. */
    public static final TypedKey<ConditionalEval, Boolean> RESULT = TypedKey.booleanKey("result");

    private ConditionalEval() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_PARALLEL}. */
  public static final class Parallel {
    /** How many branches run. */
    public static final TypedKey<Parallel, Integer> BRANCH_COUNT = TypedKey.intKey("branchCount");

    /** The steps that run at once. */
    public static final TypedKey<Parallel, List<String>> PARALLEL_STEPS =
        TypedKey.stringListKey("parallelSteps");

    private Parallel() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_LOOP}. */
  public static final class Loop {
    /** {@code foreach}, {@code dowhile} or {@code dountil}. */
    public static final TypedKey<Loop, String> LOOP_TYPE = TypedKey.stringKey("loopType");

    /** The current iteration, from 0. */
    public static final TypedKey<Loop, Integer> ITERATION = TypedKey.intKey("iteration");

    /** How many iterations there are in all. */
    public static final TypedKey<Loop, Integer> TOTAL_ITERATIONS =
        TypedKey.intKey("totalIterations");

    /** How many iterations may run at once. */
    public static final TypedKey<Loop, Integer> CONCURRENCY = TypedKey.intKey("concurrency");

    private Loop() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_SLEEP}. */
  public static final class Sleep {
    /** How long it is to last. */
    public static final TypedKey<Sleep, Duration> DURATION = TypedKey.durationKey("duration");

    /** When it is to end. */
    public static final TypedKey<Sleep, Instant> UNTIL = TypedKey.own("until", Instant.class);

    /** {@code fixed} or {@code dynamic}. */
    public static final TypedKey<Sleep, String> SLEEP_TYPE = TypedKey.stringKey("sleepType");

    private Sleep() {}
  }

  /** The attributes of {@link SpanType#WORKFLOW_WAIT_EVENT}. */
  public static final class WaitEvent {
    /** The event that is awaited. */
    public static final TypedKey<WaitEvent, String> EVENT_NAME = TypedKey.stringKey("eventName");

    /** The longest wait. */
    public static final TypedKey<WaitEvent, Duration> TIMEOUT = TypedKey.durationKey("timeout");

    /** Whether the event came. */
    public static final TypedKey<WaitEvent, Boolean> EVENT_RECEIVED =
        TypedKey.booleanKey("eventReceived");

    private WaitEvent() {}
  }
}
