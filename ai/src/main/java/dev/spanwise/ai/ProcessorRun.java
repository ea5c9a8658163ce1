package dev.spanwise.ai;

/** The attributes of {@link SpanType#PROCESSOR_RUN}. */
public final class ProcessorRun {
  /** When it ran, such as {@code input} or {@code output}. */
  public static final TypedKey<ProcessorRun, String> PHASE = TypedKey.stringKey("processorPhase");

  /** Its place among the processors of that phase, from 0. */
  public static final TypedKey<ProcessorRun, Integer> INDEX = TypedKey.intKey("processorIndex");

  /** What it changed in the messages. */
  public static final TypedKey<ProcessorRun, Object> MUTATIONS =
      TypedKey.objectKey("messageListMutations");

  /** Why it stopped the run, if it did. */
  public static final TypedKey<ProcessorRun, String> ABORT_REASON =
      TypedKey.stringKey("abortReason");

  private ProcessorRun() {}
}
