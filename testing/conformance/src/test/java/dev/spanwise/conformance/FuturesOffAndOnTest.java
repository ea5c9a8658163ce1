package dev.spanwise.conformance;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Notes;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testkit.internal.Collected;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("FutureReturnValueIgnored")
class FuturesOffAndOnTest {
  private interface Call extends Function<CompletionStage<String>, CompletableFuture<String>> {}

  private interface Change extends Function<CompletableFuture<String>, Object> {}

  static List<Named<Change>> changes() {
    IOException lost = new IOException("lost");
    return List.of(
        named("complete", future -> future.complete("mine")),
        named("complete with null", future -> future.complete(null)),
        named("fail", future -> future.completeExceptionally(lost)),
        named(
            "fail, wrapped", future -> future.completeExceptionally(new CompletionException(lost))),
        named("fail with null", future -> future.completeExceptionally(null)),
        named("cancel", future -> future.cancel(true)),
        named("orTimeout", future -> awaited(future.orTimeout(1, MILLISECONDS)) == future),
        named(
            "completeOnTimeout",
            future -> awaited(future.completeOnTimeout("late", 1, MILLISECONDS)) == future),
        named("completeAsync", future -> awaited(future.completeAsync(() -> "async")) == future),
        named(
            "obtrudeValue",
            future -> {
              future.obtrudeValue("forced");
              return future.complete("ignored");
            }),
        named(
            "obtrudeException after the end",
            future -> {
              future.complete("first");
              future.obtrudeException(lost);
              return future.cancel(false);
            }));
  }

  private static CompletableFuture<String> awaited(CompletableFuture<String> future) {
    future.handle((result, failure) -> "").join();
    return future;
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aChangeThroughEitherFutureShowsInBoth(Change change) throws Exception {
    assertSame(
        (call, notes) -> {
          for (boolean throughResult : new boolean[] {true, false}) {
            CompletableFuture<String> reply = new CompletableFuture<>();
            CompletableFuture<String> result = call.apply(reply);
            CompletableFuture<String> dependent = result.thenApply(text -> text + "!");
            notes.add("dependents", result.getNumberOfDependents());
            notes.add("text", result.toString().replaceAll("@\\w+", ""));
            notes.result("change", () -> change.apply(throughResult ? result : reply));
            notes.add("completed later", reply.complete("reply"));
            observe(reply, notes);
            observe(result, notes);
            notes.result("dependent", dependent::join);
          }
        });
  }

  private static void observe(CompletableFuture<String> future, Notes notes) {
    notes.add(
        "state", List.of(future.isDone(), future.isCancelled(), future.isCompletedExceptionally()));
    notes.result("get", future::get);
    notes.result("timed get", () -> future.get(1, MINUTES));
    notes.result("join", future::join);
    notes.result("getNow", () -> future.getNow("absent"));
    notes.add("text", future.toString().replaceAll("@\\w+", ""));
  }

  /** A future runs its newest dependents first, unless it is completed as a dependent itself. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dependentsRunInTheSameOrderAndSeeTheSameFailure(boolean derived) throws Exception {
    assertSame(
        (call, notes) -> {
          CompletableFuture<String> source = new CompletableFuture<>();
          CompletableFuture<String> reply = derived ? source.thenApply(String::trim) : source;
          reply.whenComplete((text, failure) -> notes.add("before the call", failure));
          CompletableFuture<String> result = call.apply(reply);
          result.whenComplete((text, failure) -> notes.add("first", failure));
          reply.whenComplete((text, failure) -> notes.add("on the reply", failure));
          result.whenComplete((text, failure) -> notes.add("second", failure));
          source.completeExceptionally(new IOException("lost"));
          notes.result("all", CompletableFuture.allOf(result, reply)::join);
        });
  }

  @Test
  void aDependentOfTheReplyFindsTheResultDone() throws Exception {
    assertSame(
        (call, notes) -> {
          CompletableFuture<String> reply = new CompletableFuture<>();
          CompletableFuture<String> result = call.apply(reply);
          reply.thenRun(() -> observe(result, notes));
          reply.thenRun(() -> notes.add("chained", result.thenApply(String::length).join()));
          reply.thenRun(
              () -> {
                CompletableFuture<String> other = CompletableFuture.completedFuture("other");
                notes.add("composed", other.thenCompose(text -> result).getNow("pending"));
              });
          reply.complete("done");
        });
  }

  /** As in a loop that fetches page after page. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongChainOfResultsCompletes(boolean fails) throws Exception {
    assertSame(
        (call, notes) -> {
          CompletableFuture<String> last = new CompletableFuture<>();
          CompletableFuture<String> first = last;
          for (int i = 0; i < 10_000; i++) {
            CompletableFuture<String> next = first;
            first = call.apply(CompletableFuture.completedFuture("").thenCompose(page -> next));
            first.thenRun(() -> {});
          }
          notes.add(
              "completed",
              fails ? last.completeExceptionally(new IOException("lost")) : last.complete("end"));
          observe(first, notes);
        });
  }

  @Test
  void aFutureOfTheApplicationsOwnClassOrOneThatIsDoneComesBackItself() throws Exception {
    class Reply extends CompletableFuture<String> {}
    assertSame(
        (call, notes) -> {
          for (CompletableFuture<String> reply :
              List.of(new Reply(), CompletableFuture.completedFuture("done"))) {
            notes.add("same", call.apply(reply) == reply);
            reply.complete("late");
          }
        });
  }

  @Test
  void aMinimalStageGivesAWholeFuture() throws Exception {
    assertSame(
        (call, notes) -> {
          CompletableFuture<String> reply = new CompletableFuture<>();
          CompletableFuture<String> result = call.apply(reply.minimalCompletionStage());
          notes.add("cancelled", call.apply(reply.minimalCompletionStage()).cancel(true));
          notes.add("failed", reply.completeExceptionally(new IOException("lost")));
          notes.result("join", result::join);
          notes.result("get", result::get);
        });
  }

  @Test
  void aTimeOutEndsTheSpanAsFailedBeforeAWaiterSeesIt() {
    Collected exported = new Collected();
    try (Spanwise engine = Tracing.into(exported).start()) {
      CompletableFuture<String> result =
          Spans.inSpanAsync("rpc", span -> new CompletableFuture<>());

      assertThat(result.orTimeout(1, MILLISECONDS)).failsWithin(1, MINUTES);
      engine.flush();

      assertThat(Trees.draw(exported.spans())).isEqualTo("rpc ERROR +exception\n");
    }
  }

  /** Nobody waits for the result itself: such a thread would help to run its dependents. */
  @Test
  void aTimeOutEndsTheSpanBeforeADependentRuns() {
    try (Spanwise engine = Tracing.into(new Collected()).start()) {
      Span[] rpc = new Span[1];
      CompletableFuture<String> result =
          Spans.inSpanAsync(
              "rpc",
              span -> {
                rpc[0] = span;
                return new CompletableFuture<>();
              });
      CompletableFuture<Boolean> open = result.handle((text, failure) -> rpc[0].isRecording());
      assertThat(rpc[0].isRecording()).isTrue();

      assertThat(result.orTimeout(1, MILLISECONDS)).isSameAs(result);

      assertThat(open).succeedsWithin(1, MINUTES).isEqualTo(false);
    }
  }

  private static void assertSame(OffAndOn.Scenario<Call> scenario) throws Exception {
    Tracing.<Call>assertSame(
        CompletionStage::toCompletableFuture,
        stage -> Spans.inSpanAsync("rpc", span -> stage),
        scenario);
  }
}
