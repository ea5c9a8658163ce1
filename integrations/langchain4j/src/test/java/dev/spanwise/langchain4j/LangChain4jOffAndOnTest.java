package dev.spanwise.langchain4j;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.chat.Capability;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.listener.ChatModelErrorContext;
import dev.langchain4j.model.chat.listener.ChatModelListener;
import dev.langchain4j.model.chat.listener.ChatModelRequestContext;
import dev.langchain4j.model.chat.listener.ChatModelResponseContext;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.PartialResponse;
import dev.langchain4j.model.chat.response.PartialResponseContext;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.listener.EmbeddingModelListener;
import dev.langchain4j.model.embedding.listener.EmbeddingModelRequestContext;
import dev.langchain4j.model.output.Response;
import dev.langchain4j.observability.api.listener.AiServiceCompletedListener;
import dev.langchain4j.service.AiServices;
import dev.spanwise.langchain4j.internal.model.TracedChatModel;
import dev.spanwise.langchain4j.internal.model.TracedEmbeddingModel;
import dev.spanwise.langchain4j.internal.model.TracedHandler;
import dev.spanwise.langchain4j.internal.model.TracedStreamingModel;
import dev.spanwise.langchain4j.internal.service.TracedAugmentor;
import dev.spanwise.langchain4j.internal.service.TracedTool;
import dev.spanwise.lifecycle.testing.Notes;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.scripted.Reply;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An application gets the same from the adapter as from LangChain4j alone. */
class LangChain4jOffAndOnTest extends WithModel {
  private static final ChatMessage HI = UserMessage.from("hi");
  private static final ChatRequest REQUEST = ChatRequest.builder().messages(HI).build();

  private record Adapter(boolean on) {
    <T> AiServices<T> builder(Class<T> service) {
      return on ? TracedAiServices.builder(service) : AiServices.builder(service);
    }

    ChatModel trace(ChatModel model) {
      return on ? TracedAiServices.trace(model) : model;
    }

    StreamingChatModel trace(StreamingChatModel model) {
      return on ? TracedAiServices.trace(model) : model;
    }

    EmbeddingModel trace(EmbeddingModel model) {
      return on ? TracedAiServices.trace(model) : model;
    }
  }

  private final OffAndOn<Adapter> both =
      OffAndOn.sharing(new Adapter(false), new Adapter(true), () -> tracing.spans().size());

  @Override
  boolean capturesContent() {
    return false;
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream", "later", "publish"})
  void aServiceItsToolsListenersAndErrors(String how) throws Exception {
    both.assertSame(
        (adapter, notes) -> {
          Assistant assistant =
              adapter
                  .builder(Assistant.class)
                  .chatModel(chatModel().listeners(List.of(listener(notes))).build())
                  .streamingChatModel(streamingModel())
                  .tools(new Tools())
                  .afterToolExecution(run -> notes.add("tool", run.result()))
                  .registerListener(
                      (AiServiceCompletedListener) event -> notes.add("service", "completed"))
                  .build();
          for (Reply first :
              List.of(
                  asksForWeather(),
                  Reply.toolCall("c2", "clock", "{}"),
                  Reply.failure(422, "Cannot process: hi"))) {
            server.reset();
            server.enqueue(first, Reply.text("It rains."));
            notes.result("answer", () -> ask(assistant, how, "hi"));
          }
        });
  }

  @Test
  void aModelsDefaultsCapabilitiesAndListeners() throws Exception {
    both.assertSame(
        (adapter, notes) -> {
          server.enqueue(Reply.text("a"), Reply.text("b"), Reply.text("c"), Reply.text("d"));
          ChatModel own =
              chatModel()
                  .temperature(0.25)
                  .supportedCapabilities(Capability.RESPONSE_FORMAT_JSON_SCHEMA)
                  .listeners(List.of(listener(notes)))
                  .build();
          ChatModel model = adapter.trace(own);
          notes.add("defaults", model.defaultRequestParameters());
          notes.add("capabilities", model.supportedCapabilities());
          notes.add("provider", model.provider());
          notes.add("listeners", model.listeners().equals(own.listeners()));
          notes.add("text", model.toString().equals(own.toString()));
          notes.result("string", () -> model.chat("hi"));
          notes.result("messages", () -> model.chat(HI).aiMessage());
          notes.result("later", () -> model.chatAsync("hi").get(30, SECONDS));
          notes.result("list", () -> model.chatAsync(List.of(HI)).get(30, SECONDS).aiMessage());
          notes.result("no messages", () -> model.chat(List.of()));
          notes.result("no text", () -> model.chat((String) null));
        });
  }

  /** A stub in an application's tests is often no more than this. */
  @Test
  void aModelThatImplementsOnlyTheShortForms() throws Exception {
    both.assertSame(
        (adapter, notes) -> {
          ChatModel model =
              adapter.trace(
                  new ChatModel() {
                    @Override
                    public String chat(String text) {
                      return "own " + text;
                    }

                    @Override
                    public ChatResponse chat(List<ChatMessage> messages) {
                      return null;
                    }

                    @Override
                    public CompletableFuture<String> chatAsync(String text) {
                      return null;
                    }
                  });
          notes.result("string", () -> model.chat("hi"));
          notes.result("list", () -> model.chat(List.of(HI)));
          notes.add("no future", model.chatAsync("hi") == null);
          notes.result("request", () -> model.chat(REQUEST));
          StreamingChatModel streaming =
              adapter.trace(
                  new StreamingChatModel() {
                    @Override
                    public void chat(String text, StreamingChatResponseHandler handler) {
                      handler.onPartialResponse(new PartialResponse(text), null);
                      handler.onCompleteResponse(answer("own"));
                    }

                    @Override
                    public Flow.Publisher<String> chat(String text) {
                      return subscriber -> {
                        subscriber.onNext("own " + text);
                        subscriber.onComplete();
                      };
                    }
                  });
          notes.outcome("handler", () -> streaming.chat("hi", new Handler(notes, false)));
          notes.result("publisher", () -> take(streaming.chat("hi"), 9));
        });
  }

  @Test
  void eachWrapperPassesOnEveryMethodOfItsInterface() {
    for (Class<?> wrapper :
        List.of(
            TracedChatModel.class,
            TracedStreamingModel.class,
            TracedEmbeddingModel.class,
            TracedHandler.class,
            TracedAugmentor.class,
            TracedTool.class,
            TracedTool.Provider.class)) {
      assertThat(Arrays.stream(wrapper.getMethods()).filter(Method::isDefault))
          .as(wrapper.getName())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFutureCompletesFromEitherEnd(boolean modelHoldsIt) throws Exception {
    List<Consumer<CompletableFuture<ChatResponse>>> endings =
        List.of(
            future -> future.complete(answer("done")),
            future -> future.completeExceptionally(new IOException("broken")),
            future -> future.cancel(true));
    both.assertSame(
        (adapter, notes) -> {
          for (Consumer<CompletableFuture<ChatResponse>> ending : endings) {
            for (boolean byTheCaller : new boolean[] {false, true}) {
              CompletableFuture<ChatResponse> own = new CompletableFuture<>();
              CompletableFuture<ChatResponse> given =
                  adapter.trace(returning(own, modelHoldsIt)).chatAsync(REQUEST);
              notes.add("class", given.getClass());
              notes.add("same", given == own);
              var unused = given.whenComplete((value, error) -> notes.add("callback", error));
              ending.accept(byTheCaller ? given : own);
              notes.add("cancelled", List.of(given.isCancelled(), own.isCancelled()));
              notes.result("caller's", () -> given.getNow(null));
              notes.result("model's", () -> own.getNow(null));
            }
          }
        });
  }

  private static ChatModel returning(CompletableFuture<ChatResponse> future, boolean itself) {
    return itself
        ? new ChatModel() {
          @Override
          public CompletableFuture<ChatResponse> chatAsync(ChatRequest request) {
            return future;
          }
        }
        : new ChatModel() {
          @Override
          public CompletableFuture<ChatResponse> doChatAsync(ChatRequest request) {
            return future;
          }
        };
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamThatEndsOrIsCancelled(boolean cancels) throws Exception {
    both.assertSame(
        (adapter, notes) -> {
          StreamingChatModel model = adapter.trace(streamingModel());
          server.enqueue(Reply.text("one two three"), Reply.text("one two three"));
          Handler handler = new Handler(notes, cancels);
          model.chat(List.of(HI), handler);
          handler.done.get(30, SECONDS);
          notes.result("published", () -> take(model.chat("hi"), cancels ? 1 : 9));
        });
  }

  @Test
  void anEmbeddingModelAndItsListeners() throws Exception {
    both.assertSame(
        (adapter, notes) -> {
          EmbeddingModel own =
              new EmbeddingModel() {
                @Override
                public Response<List<Embedding>> embedAll(List<TextSegment> segments) {
                  return Response.from(List.of(Embedding.from(new float[] {1, 2})));
                }
              };
          EmbeddingModel model = adapter.trace(own);
          notes.add("no listeners", model.addListeners(List.of()) == model);
          for (String name : List.of("first", "second")) {
            model =
                model.addListener(
                    new EmbeddingModelListener() {
                      @Override
                      public void onRequest(EmbeddingModelRequestContext request) {
                        notes.add(name, request.embeddingModel().getClass());
                      }
                    });
          }
          notes.add("vector", model.embed("hi").content());
          notes.add("about", List.of(model.dimension(), model.modelName(), model.provider()));
        });
  }

  private static ChatResponse answer(String text) {
    return ChatResponse.builder().aiMessage(AiMessage.from(text)).build();
  }

  private static ChatModelListener listener(Notes notes) {
    return new ChatModelListener() {
      @Override
      public void onRequest(ChatModelRequestContext context) {
        notes.add("request", context.chatRequest());
      }

      @Override
      public void onResponse(ChatModelResponseContext context) {
        notes.add("response", context.chatResponse().aiMessage());
      }

      @Override
      public void onError(ChatModelErrorContext context) {
        notes.add("error", context.error());
      }
    };
  }

  private static final class Handler implements StreamingChatResponseHandler {
    final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private final Notes notes;
    private final boolean cancels;

    Handler(Notes notes, boolean cancels) {
      this.notes = notes;
      this.cancels = cancels;
    }

    @Override
    public void onPartialResponse(PartialResponse part, PartialResponseContext context) {
      if (done.isDone()) {
        return; // how much still comes after a cancellation is a race
      }
      notes.add("chunk", part.text());
      if (cancels) {
        context.streamingHandle().cancel();
        notes.add("cancelled", context.streamingHandle().isCancelled());
        done.complete(true);
      }
    }

    @Override
    public void onCompleteResponse(ChatResponse response) {
      if (!done.isDone()) {
        notes.add("complete", response.aiMessage());
        done.complete(true);
      }
    }

    @Override
    public void onError(Throwable error) {
      done.completeExceptionally(error);
    }
  }
}
