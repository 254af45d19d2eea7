package io.github.fairsync.core.classic.model;

import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Where an algorithm gets its shared variables. Accesses to them are sequentially consistent. The names are for a
 * checker to print, and it numbers the variables that share one.
 */
public interface Memory {
    Register register(String name, long initial);

    /** Returns a variable that holds null at first. */
    <T> Cell<T> cell(String name);

    default Register[] registers(String name, int count, long initial) {
        Register[] registers = new Register[count];
        Arrays.setAll(registers, index -> register(name, initial));
        return registers;
    }

    /** Runs a subroutine that changes no local state, which lets a checker forget all of it but the result. */
    default <T> T call(Supplier<T> subroutine) {
        return subroutine.get();
    }
}
