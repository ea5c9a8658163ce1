package library;

import dev.spanwise.api.Spans;

public final class Main {
  public static void main(String[] args) {
    System.out.println("recording " + Spans.inSpan("alone", span -> span.isRecording()));
  }
}
