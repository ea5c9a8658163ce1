package dev.spanwise.scripted;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One scripted answer. Each method changes it and returns it. */
public final class Reply {
  record Call(String id, String name, String arguments) {}

  final List<Call> calls = new ArrayList<>();
  int status = 200;
  String text = "";
  String errorCode = "scripted_error";
  List<String> events = List.of();
  int inputTokens = -1;
  int outputTokens;
  int cachedTokens;
  int reasoningTokens;
  boolean runningUsage;
  int breakAfter = Integer.MAX_VALUE;
  Duration firstDelay = Duration.ZERO;
  Duration chunkDelay = Duration.ZERO;

  private Reply() {}

  /** Returns an answer in words, which is streamed one word to a chunk. */
  public static Reply text(String text) {
    Reply reply = new Reply();
    reply.text = text;
    return reply;
  }

  /** Returns an answer that asks for a tool. */
  public static Reply toolCall(String id, String name, String jsonArguments) {
    return new Reply().andToolCall(id, name, jsonArguments);
  }

  /** Returns a refusal with an HTTP status. */
  public static Reply failure(int status, String message) {
    Reply reply = text(message);
    reply.status = status;
    return reply;
  }

  /** Returns a refusal with the provider's own code for it. */
  public static Reply failure(int status, String code, String message) {
    Reply reply = failure(status, message);
    reply.errorCode = code;
    return reply;
  }

  /** Returns a stream of exactly these server-sent events, for another provider's protocol. */
  public static Reply events(List<String> events) {
    Reply reply = new Reply();
    reply.events = List.copyOf(events);
    return reply;
  }

  /** Asks for one more tool in the same turn. */
  public Reply andToolCall(String id, String name, String jsonArguments) {
    calls.add(new Call(id, name, jsonArguments));
    return this;
  }

  /** Reports tokens. Without this, the answer has no usage at all. */
  public Reply usage(int input, int output) {
    inputTokens = input;
    outputTokens = output;
    return this;
  }

  /** Reports how much of the input was cached, and how much of the output was reasoning. */
  public Reply usageDetails(int cached, int reasoning) {
    cachedTokens = cached;
    reasoningTokens = reasoning;
    return this;
  }

  /** Also reports usage as the stream opens, with one output token. */
  public Reply runningUsage() {
    runningUsage = true;
    return this;
  }

  /** Waits before answering, and after each chunk. */
  public Reply paced(Duration first, Duration eachChunk) {
    firstDelay = first;
    chunkDelay = eachChunk;
    return this;
  }

  /** Drops the connection after this many words. */
  public Reply brokenAfter(int words) {
    breakAfter = words;
    return this;
  }
}
