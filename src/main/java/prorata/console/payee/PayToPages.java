package prorata.console.payee;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.ledger.payee.PayToRequest;
import prorata.ledger.payee.PayeeChanges;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payee.Rail;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/payees/{payee}/pay-to")
class PayToPages {
    private static final int SPARE_FIELDS = 4;

    /** @param fields another bank's, and some blank ones */
    record PayToPage(Profile payee, List<BankField> fields) {}

    record BankField(String heading, String value) {}

    private final Store store;
    private final Payees payees;

    PayToPages(Store store, Payees payees) {
        this.store = store;
        this.payees = payees;
    }

    @GetMapping
    @Requires(Scope.PAYEES)
    ModelAndView payToPage(Form form, @PathVariable Name payee) {
        Profile found = store.read(view -> payees.profile(view, payee));
        found.requireUnmerged();
        List<BankField> fields = new ArrayList<>(typedFields(form));
        if (fields.isEmpty() && found.payTo() != null && found.payTo().fields() != null) {
            found.payTo().fields().forEach((heading, value) -> fields.add(new BankField(heading, value)));
        }
        fields.addAll(Collections.nCopies(SPARE_FIELDS, new BankField("", "")));
        return Screen.of("payees/pay-to", new PayToPage(found, fields));
    }

    @PostMapping("/{rail}")
    @Requires(Scope.PAYEES)
    ModelAndView savePayTo(Caller caller, Form form, @PathVariable Name payee, @PathVariable String rail) {
        return form.submit(
                () -> save(
                        caller,
                        form,
                        payee,
                        typed(form, Words.parse(Rail.class, rail)).checkedInPlainWords(),
                        "The payment details are saved."),
                () -> payToPage(form, payee));
    }

    @PostMapping("/remove")
    @Requires(Scope.PAYEES)
    ModelAndView removePayTo(Caller caller, Form form, @PathVariable Name payee) {
        return save(caller, form, payee, PayToRequest.NONE, "The payment details are removed.");
    }

    private ModelAndView save(Caller caller, Form form, Name payee, PayToRequest details, String notice) {
        payees.update(caller, payee, PayeeChanges.ofPayTo(details));
        return form.done(Links.TO.payee(payee), notice + " Payouts that are already held keep theirs.");
    }

    private static PayToRequest typed(Form form, Rail rail) {
        return switch (rail) {
            case SEPA -> PayToRequest.sepa(form.text("iban"), form.text("bic"));
            case ACH -> PayToRequest.ach(form.text("routing"), form.text("account"), form.text("type"));
            case PAYPAL -> PayToRequest.paypal(form.text("email"));
            case STRIPE -> PayToRequest.stripe(form.text("account"));
            case BANK -> PayToRequest.bank(filled(typedFields(form)));
        };
    }

    private static SortedMap<String, String> filled(List<BankField> typed) {
        SortedMap<String, String> fields = new TreeMap<>();
        for (BankField field : typed) {
            if (!field.value().isEmpty() && fields.put(field.heading(), field.value()) != null) {
                throw Refusal.malformed("Two lines have the same heading; give each its own.");
            }
        }
        return fields;
    }

    private static List<BankField> typedFields(Form form) {
        return IntStream.range(0, form.all("heading").size())
                .mapToObj(line -> new BankField(form.cell("heading", line), form.cell("value", line)))
                .filter(field -> !field.heading().isEmpty() || !field.value().isEmpty())
                .toList();
    }
}
