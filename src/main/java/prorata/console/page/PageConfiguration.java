package prorata.console.page;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.multipart.MultipartResolver;
import org.springframework.web.multipart.support.StandardServletMultipartResolver;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Plugs forms and uploads into Spring MVC. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
class PageConfiguration implements WebMvcConfigurer {
    static final DataSize MAX_UPLOAD = DataSize.ofMegabytes(32);

    private final FineAssets fineAssets;

    PageConfiguration(FineAssets fineAssets) {
        this.fineAssets = fineAssets;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new TokenCheck()).excludePathPatterns("/api/**").order(1);
        // The books show each asset as it is kept, and signing in needs no amounts.
        registry.addInterceptor(fineAssets).excludePathPatterns("/api/**", "/journal/**", "/accounts/**", "/sign-in");
    }

    @Override
    public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
        resolvers.add(new HandlerMethodArgumentResolver() {
            @Override
            public boolean supportsParameter(MethodParameter parameter) {
                return parameter.getParameterType() == Form.class;
            }

            @Override
            public Form resolveArgument(
                    MethodParameter parameter,
                    @Nullable ModelAndViewContainer container,
                    NativeWebRequest request,
                    @Nullable WebDataBinderFactory binders) {
                return new Form(requireNonNull(request.getNativeRequest(HttpServletRequest.class)), fineAssets);
            }
        });
    }

    /** Static, or the database would open inside Tomcat's start, which logs a refusal of it as a crash. */
    @Bean
    static MultipartConfigElement uploadLimits() {
        return new MultipartConfigElement(
                "",
                MAX_UPLOAD.toBytes(),
                MAX_UPLOAD.toBytes() + DataSize.ofMegabytes(1).toBytes(),
                0);
    }

    /** Lazy, so that nothing is spooled to disk before the key's scope has been checked. */
    @Bean
    MultipartResolver multipartResolver() {
        StandardServletMultipartResolver resolver = new StandardServletMultipartResolver();
        resolver.setResolveLazily(true);
        return resolver;
    }
}
