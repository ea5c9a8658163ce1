package dev.spanwise.example.shop;

import dev.spanwise.api.Spans;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Who may ask for what, and a record of what they asked for. */
@Configuration(proxyBeanMethods = false)
class Interceptors implements WebMvcConfigurer {
  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(new AuditLog()).excludePathPatterns("/error");
    registry.addInterceptor(new AuthGuard()).excludePathPatterns("/error");
  }

  static final class AuthGuard implements HandlerInterceptor {
    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      String customer = request.getHeader("X-Customer");
      Spans.setTraceAttribute("user.id", customer);
      if (request.getServletPath().startsWith("/admin/") && !"admin".equals(customer)) {
        response.setStatus(HttpServletResponse.SC_FORBIDDEN);
        return false;
      }
      return true;
    }
  }

  static final class AuditLog implements HandlerInterceptor {
    private static final Logger log = LoggerFactory.getLogger(AuditLog.class);

    @Override
    public void afterCompletion(
        HttpServletRequest request,
        HttpServletResponse response,
        Object handler,
        @Nullable Exception error) {
      if (!request.getMethod().equals("GET")) {
        log.info("{} {}", request.getMethod(), request.getRequestURI());
      }
    }
  }
}
