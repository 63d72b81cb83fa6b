package subscale.parallel.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.form.Inputs;
import subscale.core.form.PerBoundary;
import subscale.core.form.PerElement;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;

/** The {@link PerBoundary} numbers of a problem, which share one sum over the ranks. */
final class BoundaryValues implements AuxiliaryInput {
    private record Entry(List<PerBoundary> symbols, List<Symbol> parts, Integrals integrals) {}

    private final Domain domain;
    private final List<Entry> entries = new ArrayList<>();
    private final IdentityHashMap<PerBoundary, Double> values = new IdentityHashMap<>();
    private boolean lagged;

    BoundaryValues(Domain domain, List<PerBoundary> symbols) {
        this.domain = domain;
        symbols.stream()
                .collect(Collectors.groupingBy(PerBoundary::faces, LinkedHashMap::new, Collectors.toList()))
                .forEach((faces, own) -> {
                    List<Symbol> parts = List.copyOf(Expr.symbols(
                            own.stream().map(PerBoundary::definition).toList()));
                    List<Expr> integrands = parts.stream()
                            .map(part -> ((PerElement.Integral) part).integrand())
                            .toList();
                    entries.add(new Entry(
                            own,
                            parts,
                            new Integrals(
                                    domain.kernels().plain(), Region.surface(domain.space(), faces), integrands)));
                });
    }

    @Override
    public void beginStep(Inputs last) {
        lagged = true;
        evaluate(last);
    }

    @Override
    public void addTo(Inputs inputs) {
        if (!lagged) {
            evaluate(inputs);
        }
        inputs.withBoundaries(values);
    }

    private void evaluate(Inputs inputs) {
        double[] totals = entries.stream()
                .flatMapToDouble(entry -> Arrays.stream(entry.integrals.totals(inputs)))
                .toArray();
        domain.ranks().sum(totals);
        int next = 0;
        for (Entry entry : entries) {
            int first = next;
            entry.symbols.forEach(symbol -> values.put(
                    symbol, symbol.definition().evaluate(part -> totals[first + entry.parts.indexOf(part)])));
            next += entry.parts.size();
        }
    }
}
