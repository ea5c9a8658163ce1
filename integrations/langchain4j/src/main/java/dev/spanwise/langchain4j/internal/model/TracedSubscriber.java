package dev.spanwise.langchain4j.internal.model;

import dev.langchain4j.model.chat.response.CompleteResponse;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialResponse;
import dev.langchain4j.model.chat.response.PartialThinking;
import dev.langchain4j.model.chat.response.PartialToolCall;
import java.util.concurrent.Flow;

/** Watches a reactive stream on its way to the application's subscriber. */
final class TracedSubscriber<E> implements Flow.Subscriber<E> {
  private final ChatCall call;
  private final Flow.Subscriber<? super E> subscriber;

  TracedSubscriber(ChatCall call, Flow.Subscriber<? super E> subscriber) {
    this.call = call;
    this.subscriber = subscriber;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    subscriber.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long count) {
            subscription.request(count);
          }

          @Override
          public void cancel() {
            call.model().cancel();
            subscription.cancel();
          }
        });
  }

  @Override
  public void onNext(E event) {
    if (event instanceof CompleteResponse last) {
      call.complete(last.chatResponse());
    } else if (event instanceof PartialResponse part) {
      call.model().chunk(part.text());
    } else if (event instanceof String text) {
      call.model().chunk(text);
    } else if (event instanceof PartialThinking
        || event instanceof PartialToolCall
        || event instanceof CompleteToolCall) {
      call.model().chunk(null);
    }
    call.deliver(() -> subscriber.onNext(event));
  }

  @Override
  public void onError(Throwable error) {
    call.model().fail(error);
    call.deliver(() -> subscriber.onError(error));
  }

  @Override
  public void onComplete() {
    call.model().span().end();
    call.deliver(subscriber::onComplete);
  }
}
