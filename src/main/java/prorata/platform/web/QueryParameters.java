package prorata.platform.web;

import static java.util.Objects.requireNonNull;

import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.annotation.RequestParamMethodArgumentResolver;

/**
 * Spring's handling of {@code @RequestParam}, except that whether one is {@code @Nullable} is found out once, and not by
 * reflection on every request that leaves it out.
 */
final class QueryParameters extends RequestParamMethodArgumentResolver {
    QueryParameters() {
        super(false);
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(RequestParam.class) && parameter.isOptional();
    }

    @Override
    protected NamedValueInfo createNamedValueInfo(MethodParameter parameter) {
        RequestParam declared = requireNonNull(parameter.getParameterAnnotation(RequestParam.class));
        return new NamedValueInfo(declared.name(), false, declared.defaultValue());
    }
}
