package dev.spanwise.example.shop;

import dev.spanwise.scripted.ScriptedModel;
import io.micrometer.observation.ObservationRegistry;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.openai.OpenAiChatModel;
import org.springframework.ai.openai.OpenAiChatOptions;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/**
 * The agent's model: the OpenAI-compatible endpoint in {@code SHOP_MODEL_URL}, with {@code
 * SHOP_MODEL_NAME} and {@code SHOP_MODEL_KEY}, or else a scripted one in this process.
 */
@Configuration(proxyBeanMethods = false)
class SupportModel {
  @Bean
  @Lazy
  ChatModel supportChatModel(
      Environment environment,
      ObjectProvider<ScriptedModel> scripted,
      ObjectProvider<ObservationRegistry> registry) {
    String url = environment.getProperty("shop.model.url", "").strip();
    OpenAiChatOptions.Builder options = OpenAiChatOptions.builder();
    if (url.isEmpty()) {
      System.out.println(
          "The support agent's model is scripted. Set SHOP_MODEL_URL to use a real one.");
      options.baseUrl(scripted.getObject().baseUrl()).model("scripted").apiKey("none");
    } else {
      options
          .baseUrl(url)
          .model(environment.getRequiredProperty("shop.model.name"))
          .apiKey(environment.getProperty("shop.model.key", "none"));
    }
    return OpenAiChatModel.builder()
        .options(options.build())
        .observationRegistry(registry.getIfUnique(() -> ObservationRegistry.NOOP))
        .build();
  }

  @Bean
  @Lazy
  ScriptedModel scriptedModel() {
    return ScriptedModel.start(SupportScript::reply);
  }

  @Bean
  Visit askAboutAnOrder() {
    return question("Where is order 1042, and what does a teapot cost?");
  }

  @Bean
  Visit askAboutAnOrderThatIsNotThere() {
    return question("What became of order 99999?");
  }

  private static Visit question(String text) {
    return new Visit("POST", "/support", "{\"text\":\"" + text + "\"}", 200);
  }
}
