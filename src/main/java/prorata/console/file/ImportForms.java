package prorata.console.file;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.console.page.Form;
import prorata.intake.importing.FeedChoices;
import prorata.intake.importing.Imports;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.SalesFiles;
import prorata.ledger.governance.Rules;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Makes the form of an import: first from what its feed chose last time, and afterwards from what was typed. */
@Component
class ImportForms {
    private static final int MAX_CURRENCIES = 100;

    /** @param recalled the choices that it was filled in from */
    record Draft(Mapping mapping, @Nullable FeedChoices recalled) {}

    private final Store store;
    private final Imports imports;
    private final Rules rules;
    private final SalesFiles salesFiles;

    ImportForms(Store store, Imports imports, Rules rules, SalesFiles salesFiles) {
        this.store = store;
        this.imports = imports;
        this.rules = rules;
        this.salesFiles = salesFiles;
    }

    /** @param like an import of the feed that the file is from; without it, a known layout names the feed */
    Draft first(KeptFiles.KeptFile file, Upload upload, Name rule, @Nullable Id like) {
        Set<Name> roles = rolesOf(rule);
        List<Fields.Group> groups = Fields.ofImport(roles, List.of());
        Mapping blank = Mapping.of(file, upload, groups, new Answers(Map.of()));
        Optional<FeedChoices> recalled = store.read(view -> like != null
                ? imports.choices(view, imports.get(view, like).feed())
                : Optional.ofNullable(blank.sample().preset())
                        .flatMap(preset -> imports.choices(view, new Name(preset.name()))));
        Mapping mapping = recalled.map(choices -> Mapping.of(file, upload, groups, new Answers(choices.options())))
                .map(last -> last.with(last.answers()
                        .withAmountSpread(
                                last.columns().stream().map(Field.Choice::value).toList())))
                .orElseGet(blank::withGuesses);
        // A role that the same rule was given no column for last time stays without one.
        boolean sameRule = mapping.answers().text("rule").equals(rule.value());
        return new Draft(
                sameRule
                        ? mapping
                        : mapping.with(mapping.answers()
                                .orElse(ColumnGuesses.ofRoles(mapping.sample().headers(), roles))),
                recalled.orElse(null));
    }

    Mapping typed(KeptFiles.KeptFile file, Upload upload, Name rule, Form form) {
        Answers answers = Answers.typedIn(form);
        return Mapping.of(file, upload, Fields.ofImport(rolesOf(rule), currencies(answers.currencies())), answers);
    }

    /** Adds the fields of each currency in the file, which takes reading all of it. */
    Mapping withCurrencies(Mapping mapping, Upload upload, Name rule) {
        Set<String> found = new HashSet<>();
        try {
            FileOptions options =
                    FileOptions.take(new GivenOptions(mapping.answers().options(Fields.in(Fields.ofMatch()))));
            salesFiles.with(upload, options, (file, scratch) -> {
                file.readExactly((written, row) -> {
                    if (row != null && !row.isZero()) {
                        found.add(row.asset().code());
                    }
                });
                return found;
            });
        } catch (Refusal unreadable) {
            // The preview says why.
        }
        return mapping.with(Fields.ofImport(
                rolesOf(rule), currencies(Stream.concat(mapping.answers().currencies(), found.stream()))));
    }

    /** The rule of the feed's last import, if that was another. */
    Optional<String> otherRule(@Nullable Name feed, Name rule) {
        return Optional.ofNullable(feed)
                .flatMap(named -> store.read(view -> imports.choices(view, named)))
                .map(choices -> new Answers(choices.options()).text("rule"))
                .filter(last -> !last.equals(rule.value()));
    }

    private Set<Name> rolesOf(Name rule) {
        return store.read(view -> rules.everyRole(view, rule));
    }

    private static List<String> currencies(Stream<String> codes) {
        return codes.distinct().limit(MAX_CURRENCIES).sorted().toList();
    }
}
