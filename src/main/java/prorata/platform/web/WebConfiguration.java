package prorata.platform.web;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.ConverterFactory;
import org.springframework.format.FormatterRegistry;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import prorata.money.Decimals;
import prorata.platform.settings.Settings;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;

/** Plugs this package into Spring MVC and Tomcat. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
class WebConfiguration implements WebMvcConfigurer {
    private final JsonBodies bodies;

    WebConfiguration(JsonBodies bodies) {
        this.bodies = bodies;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new Gate());
        registry.addInterceptor(bodies);
    }

    @Override
    public void addFormatters(FormatterRegistry registry) {
        registry.addConverter(String.class, Name.class, unlessEmpty(Name::new));
        registry.addConverter(String.class, Id.class, unlessEmpty(Id::parse));
        registry.addConverter(String.class, Instant.class, unlessEmpty(Times::parseParameter));
        registry.addConverter(String.class, BigDecimal.class, unlessEmpty(Decimals::parse));
        registry.addConverterFactory(new ConverterFactory<String, Enum<?>>() {
            @Override
            public <T extends Enum<?>> Converter<String, @Nullable T> getConverter(Class<T> type) {
                return unlessEmpty(word -> Words.parse(type, word));
            }
        });
    }

    @SuppressWarnings("NullAway") // It does not read the @Nullable on a type argument.
    private static <T> Converter<String, @Nullable T> unlessEmpty(Function<String, T> parse) {
        return text -> text.isEmpty() ? null : parse.apply(text);
    }

    /** Ours go before Spring's own, which would otherwise claim bodies and answers first. */
    @Bean
    static BeanPostProcessor jsonHandling(ObjectProvider<JsonBodies> bodies) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof RequestMappingHandlerAdapter adapter) {
                    adapter.setArgumentResolvers(Stream.concat(
                                    Stream.of(new SharedArguments(), new QueryParameters(), bodies.getObject()),
                                    requireNonNull(adapter.getArgumentResolvers()).stream())
                            .toList());
                    adapter.setReturnValueHandlers(Stream.concat(
                                    Stream.of(new JsonAnswers()),
                                    requireNonNull(adapter.getReturnValueHandlers()).stream())
                            .toList());
                }
                return bean;
            }
        };
    }

    @Bean
    static WebMvcRegistrations routes() {
        return new WebMvcRegistrations() {
            @Override
            public RequestMappingHandlerMapping getRequestMappingHandlerMapping() {
                return new Routes();
            }

            @Override
            public RequestMappingHandlerAdapter getRequestMappingHandlerAdapter() {
                return new WeighedHandlers();
            }
        };
    }

    @Bean
    WebServerFactoryCustomizer<TomcatServletWebServerFactory> tomcat(Settings settings) {
        return factory -> {
            factory.setAddress(Addresses.of(settings.host()));
            factory.setPort(settings.number("PRORATA_PORT", 8080, 0, 65535));
            // A name such as AC/DC arrives as AC%2FDC, and must stay one path segment.
            factory.addConnectorCustomizers(connector -> {
                connector.setEncodedSolidusHandling("passthrough");
                connector.setEncodedReverseSolidusHandling("passthrough");
            });
            factory.addContextCustomizers(
                    context -> context.getParent().getPipeline().addValve(new ProblemValve()));
        };
    }
}
