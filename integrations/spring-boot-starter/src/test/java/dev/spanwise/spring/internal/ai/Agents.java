package dev.spanwise.spring.internal.ai;

import dev.spanwise.api.Spans;
import dev.spanwise.scripted.ScriptedModel;
import dev.spanwise.spring.fixtures.App;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.openai.OpenAiChatModel;
import org.springframework.ai.openai.OpenAiChatOptions;
import org.springframework.ai.openai.OpenAiEmbeddingModel;
import org.springframework.ai.openai.OpenAiEmbeddingOptions;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.vectorstore.SimpleVectorStore;
import org.springframework.ai.vectorstore.VectorStore;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** An application whose real OpenAI clients talk HTTP to the scripted server. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class Agents {
  static App start(App.Beside beside, String... properties) {
    List<String> all = new ArrayList<>(List.of(properties));
    all.add("spring.main.web-application-type=none");
    return new App(Agents.class, beside, all.toArray(String[]::new));
  }

  @Bean
  ScriptedModel server() {
    return ScriptedModel.start();
  }

  @Bean
  ChatModel chatModel(ScriptedModel server, ObservationRegistry registry) {
    OpenAiChatOptions options =
        OpenAiChatOptions.builder()
            .baseUrl(server.baseUrl())
            .apiKey("none")
            .model("m1")
            .temperature(0.5)
            .maxRetries(1)
            .build();
    return OpenAiChatModel.builder().options(options).observationRegistry(registry).build();
  }

  @Bean
  VectorStore store(ScriptedModel server, ObservationRegistry registry) {
    OpenAiEmbeddingOptions options =
        OpenAiEmbeddingOptions.builder()
            .baseUrl(server.baseUrl())
            .apiKey("none")
            .model("e1")
            .build();
    return SimpleVectorStore.builder(
            OpenAiEmbeddingModel.builder().options(options).observationRegistry(registry).build())
        .observationRegistry(registry)
        .build();
  }

  @Bean
  ChatClient client(ChatClient.Builder builder) {
    return builder
        .defaultTools(new Tools())
        .defaultAdvisors(advisors -> advisors.param("spanwise.agent.name", "support"))
        .build();
  }

  static final class Tools {
    @Tool(description = "Gives the weather")
    String weather(String city) {
      return Spans.inSpan("SELECT", span -> "Rain in " + city);
    }

    @Tool
    @SuppressWarnings("DoNotCallSuggester")
    String clock() {
      throw new IllegalStateException("The clock has stopped.");
    }

    @Tool
    Map<String, Object> account() {
      return new TreeMap<>(Map.of("password", "p-123", "promptTokens", 12, "author", "x"));
    }
  }
}
