package prorata.books.matching;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.models.OpenAPI;
import java.util.List;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Component;
import prorata.books.salesfile.OptionHelp;
import prorata.platform.web.Api;

/** Describes POST /statement-matches, which reads its own query. */
@Component
@ConditionalOnWebApplication
final class MatchDocument implements GlobalOpenApiCustomizer {
    @Override
    public void customise(OpenAPI document) {
        OptionHelp.describe(
                requireNonNull(document.getPaths().get(Api.V1 + "/statement-matches"))
                        .getPost(),
                List.of(
                        new OptionHelp(
                                "from",
                                "TIME",
                                "Report the distributions that the file lacks from this time; by default from its first day."),
                        new OptionHelp(
                                "to",
                                "TIME",
                                "Report them only before this time; by default to the end of its last day."),
                        new OptionHelp("rule", "NAME", "Report only those of this rule.")));
    }
}
