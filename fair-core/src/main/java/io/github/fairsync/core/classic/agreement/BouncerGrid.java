package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Memory;
import java.util.Arrays;

/**
 * A triangle of {@link Bouncer}s, Exercise 3.10.7 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>, numbered diagonal
 * by diagonal. Each move leaves a rival behind, so one of m threads stops within the first m diagonals. Its name is the
 * number of the bouncer that stopped it.
 */
public final class BouncerGrid {
    private final Bouncer[] bouncers;

    public BouncerGrid(Memory memory, int threads) {
        bouncers = new Bouncer[triangle(threads)];
        Arrays.setAll(bouncers, name -> new Bouncer(memory));
    }

    public int rename(int me) {
        int row = 0;
        for (int diagonal = 0; ; diagonal++) {
            int name = triangle(diagonal) + row;
            Bouncer.Way way = bouncers[name].visit(me);
            if (way == Bouncer.Way.STOP) {
                return name;
            }
            if (way == Bouncer.Way.DOWN) {
                row++;
            }
        }
    }

    private static int triangle(int side) {
        return side * (side + 1) / 2;
    }
}
