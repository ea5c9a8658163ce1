package dev.spanwise.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.output.Response;
import dev.spanwise.testing.Warnings;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the adapter beside real older releases, which the build copies to {@code target/older}. */
class OlderVersionsTest {
  @RegisterExtension final Warnings warnings = new Warnings();

  @ParameterizedTest
  @CsvSource({"1.0.0", "1.19.0", "1.22.0"})
  void theAdapterStepsBackWithOneWarning(String version) throws Exception {
    List<Path> jars =
        List.of(
            Path.of("target/older/langchain4j-" + version + ".jar"),
            Path.of("target/older/langchain4j-core-" + version + ".jar"));

    assertThat(run(Models.class, jars, "")).isEqualTo("Hello Hello 2");
    assertThat(run(Service.class, jars, "")).isEqualTo("Hello Hello 2 Hello");
    assertThat(warnings.lines)
        .as("one warning in each of the two applications")
        .hasSize(2)
        .allMatch(
            line -> line.startsWith("LangChain4j is not traced. Spanwise needs version 1.24"));
  }

  @Test
  void modelsNeedOnlyTheCoreLibrary() throws Exception {
    assertThat(run(Models.class, List.of(), "langchain4j-core-")).isEqualTo("Hello Hello 2");
    assertThat(warnings.lines).isEmpty();
  }

  /**
   * Loads an application with these jars, and of today's LangChain4j only the one that is named.
   */
  private static Object run(Class<?> application, List<Path> jars, String kept) throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (Path jar : jars) {
      classPath.add(jar.toRealPath().toUri().toURL());
    }
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      String name = String.valueOf(Path.of(entry).getFileName());
      if (!name.startsWith("langchain4j-") || (!kept.isEmpty() && name.startsWith(kept))) {
        classPath.add(Path.of(entry).toUri().toURL());
      }
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      return ((Callable<?>) loader.loadClass(application.getName()).getConstructor().newInstance())
          .call();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  public static final class Models implements Callable<String> {
    static final ChatResponse HELLO =
        ChatResponse.builder().aiMessage(AiMessage.from("Hello")).build();

    static final ChatModel CHAT =
        new ChatModel() {
          @Override
          public ChatResponse doChat(ChatRequest request) {
            return HELLO;
          }
        };

    @Override
    public String call() {
      StreamingChatModel streaming =
          new StreamingChatModel() {
            @Override
            public void doChat(ChatRequest request, StreamingChatResponseHandler handler) {
              handler.onCompleteResponse(HELLO);
            }
          };
      EmbeddingModel embedding =
          new EmbeddingModel() {
            @Override
            public Response<List<Embedding>> embedAll(List<TextSegment> segments) {
              return Response.from(List.of(Embedding.from(new float[] {1, 2})));
            }
          };
      StringBuilder answers = new StringBuilder(TracedAiServices.trace(CHAT).chat("hi") + " ");
      TracedAiServices.trace(streaming)
          .chat(
              "hi",
              new StreamingChatResponseHandler() {
                @Override
                public void onCompleteResponse(ChatResponse response) {
                  answers.append(response.aiMessage().text());
                }

                @Override
                public void onError(Throwable error) {
                  answers.append(error);
                }
              });
      return answers + " " + TracedAiServices.trace(embedding).embed("hi").content().dimension();
    }
  }

  public static final class Service implements Callable<String> {
    public interface Assistant {
      String ask(String question);
    }

    @Override
    public String call() {
      Assistant assistant =
          TracedAiServices.builder(Assistant.class).chatModel(Models.CHAT).build();
      return new Models().call() + " " + assistant.ask("hi");
    }
  }
}
