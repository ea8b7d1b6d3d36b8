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
import prorata.intake.salesfile.Preset;
import prorata.intake.salesfile.SalesFiles;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * Makes the form of an import: first from what its feed chose last time, and afterwards from what was typed. A file with
 * no rule is split by the catalogue.
 */
@Component
class ImportForms {
    private static final int MAX_CURRENCIES = 100;
    private static final Map<String, List<String>> FOR_STREAMS =
            Map.of("summarise", List.of("true"), "round", List.of("carry"));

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
    Draft first(KeptFiles.KeptFile file, Upload upload, @Nullable Name rule, @Nullable Id like) {
        List<Fields.Group> groups = Fields.ofAnyImport();
        Mapping blank = Mapping.of(file, upload, groups, new Answers(Map.of()));
        Optional<FeedChoices> recalled = store.read(view -> like != null
                ? imports.choices(view, imports.get(view, like).feed())
                : Optional.ofNullable(blank.sample().preset())
                        .flatMap(preset -> imports.choices(view, new Name(preset.name()))));
        Mapping mapping = recalled.map(choices -> Mapping.of(file, upload, groups, new Answers(choices.options())))
                .map(last -> last.with(last.answers()
                        .withAmountSpread(
                                last.columns().stream().map(Field.Choice::value).toList())))
                .orElseGet(() -> forStreams(blank.withGuesses()));
        Answers answers = withSplit(mapping, rule);
        return new Draft(mapping.with(answers).with(groups(rule, answers, Stream.empty())), recalled.orElse(null));
    }

    Mapping typed(KeptFiles.KeptFile file, Upload upload, @Nullable Name rule, Form form) {
        Answers answers = Answers.typedIn(form);
        return Mapping.of(file, upload, groups(rule, answers, Stream.empty()), answers);
    }

    /** Adds the fields of each currency in the file, which takes reading all of it. */
    Mapping withCurrencies(Mapping mapping, Upload upload, @Nullable Name rule) {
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
        return mapping.with(groups(rule, mapping.answers(), found.stream()));
    }

    /** How the feed's last file was split, in words, if that was another way. */
    Optional<String> otherSplit(@Nullable Name feed, @Nullable Name rule) {
        return Optional.ofNullable(feed)
                .flatMap(named -> store.read(view -> imports.choices(view, named)))
                .map(choices -> new Answers(choices.options()))
                .map(last -> inWords(last.wereByItem() ? null : last.text("rule")))
                .filter(last -> !last.equals(inWords(rule)));
    }

    List<Name> rulesInForce() {
        return store.walk((view, next) -> rules.list(view, null, Rule.State.ACTIVE, next))
                .map(Rule::name)
                .sorted()
                .toList();
    }

    private static String inWords(@Nullable Object rule) {
        return rule == null ? "the catalogue" : "the rule " + rule;
    }

    private static Mapping forStreams(Mapping mapping) {
        Preset preset = mapping.sample().preset();
        return preset != null && Boolean.TRUE.equals(preset.streams())
                ? mapping.with(mapping.answers().orElse(FOR_STREAMS))
                : mapping;
    }

    /** A rule that took all rows last time is not thereby chosen for those that match no item. */
    private Answers withSplit(Mapping mapping, @Nullable Name rule) {
        Answers last = mapping.answers();
        if (rule == null) {
            return last.orElse(ColumnGuesses.ofItem(mapping.sample()))
                    .orElse(
                            last.wereByItem() && !last.all("rule").isEmpty()
                                    ? Map.of(Fields.FALLBACK, last.all("rule"))
                                    : Map.of());
        }
        // A role that the same rule was given no column for last time stays without one.
        return last.text("rule").equals(rule.value())
                ? last
                : last.orElse(ColumnGuesses.ofRoles(mapping.sample().headers(), rolesOf(rule)));
    }

    private List<Fields.Group> groups(@Nullable Name rule, Answers answers, Stream<String> currencies) {
        List<String> codes = Stream.concat(answers.currencies(), currencies)
                .distinct()
                .limit(MAX_CURRENCIES)
                .sorted()
                .toList();
        if (rule != null) {
            return Fields.ofImport(Fields.roles(rolesOf(rule)), List.of(), codes);
        }
        List<Name> inForce = rulesInForce();
        List<Name> roles = store.read(view -> inForce.stream()
                .flatMap(name -> rules.everyRole(view, name).stream())
                .distinct()
                .sorted()
                .toList());
        return Fields.ofImport(Fields.byItem(inForce), roles, codes);
    }

    private Set<Name> rolesOf(Name rule) {
        return store.read(view -> rules.everyRole(view, rule));
    }
}
