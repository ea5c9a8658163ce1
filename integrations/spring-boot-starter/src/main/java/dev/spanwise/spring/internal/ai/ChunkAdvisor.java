package dev.spanwise.spring.internal.ai;

import dev.spanwise.api.internal.support.Log;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationView;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.client.ChatClientRequest;
import org.springframework.ai.chat.client.ChatClientResponse;
import org.springframework.ai.chat.client.advisor.api.StreamAdvisor;
import org.springframework.ai.chat.client.advisor.api.StreamAdvisorChain;
import reactor.core.publisher.Flux;

/**
 * Shows a stream's chunks to its span, since an observation sees only the whole reply. It changes
 * nothing.
 */
final class ChunkAdvisor implements StreamAdvisor {
  private static final String OBSERVATION_KEY = "micrometer.observation";

  /** Returns the watcher, if no other traced operation lies between it and this call. */
  static ChatOperation.@Nullable Watched watcherOf(Observation.Context call) {
    for (ObservationView above = call.getParentObservation();
        above != null && !above.getContextView().containsKey(Operation.class);
        above = above.getContextView().getParentObservation()) {
      ChatOperation.Watched watcher = above.getContextView().get(ChatOperation.Watched.class);
      if (watcher != null) {
        return watcher;
      }
    }
    return null;
  }

  @Override
  public Flux<ChatClientResponse> adviseStream(
      ChatClientRequest request, StreamAdvisorChain chain) {
    return Flux.deferContextual(
        reactor -> {
          Observation own = reactor.getOrDefault(OBSERVATION_KEY, null);
          if (own == null || own.isNoop()) {
            return chain.nextStream(request);
          }
          AtomicReference<ChatOperation> watched = new AtomicReference<>();
          own.getContext().put(ChatOperation.Watched.class, new ChatOperation.Watched(watched));
          return chain
              .nextStream(request)
              .doOnNext(
                  response ->
                      tell(
                          watched,
                          call ->
                              Optional.ofNullable(response.chatResponse()).ifPresent(call::chunk)))
              .doOnTerminate(() -> tell(watched, call -> call.finish(false)))
              .doOnCancel(() -> tell(watched, call -> call.finish(true)));
        });
  }

  private static void tell(AtomicReference<ChatOperation> watched, Consumer<ChatOperation> news) {
    try {
      Optional.ofNullable(watched.get()).ifPresent(news);
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Reading a chunk from Spring AI", fault);
    }
  }

  @Override
  public String getName() {
    return "spanwise";
  }

  /** Just before the model's own advisor, and so inside the loop that runs the tools. */
  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE - 1;
  }
}
