package shapes;

import static java.util.Objects.*;

import java.util.*;
import java.util.function.Function;

sealed interface Shape permits Circle, Polygon {}

record Point(int x, int y) {}

record Circle(Point centre, double radius) implements Shape {
    Circle {
        assert radius > 0 : "a radius is positive";
    }
}

non-sealed interface Polygon extends Shape {
    default int corners() {
        return 0b11;
    }
}

final class Shapes {
    static String describe(Shape shape) {
        return switch (shape) {
            case Circle(Point(var x, int y), double radius) when radius > x -> """
                a "large" \
                circle""";
            case Polygon polygon when polygon.corners() >>> 2 == 0 -> {
                yield "a triangle";
            }
            case null, default -> "a shape";
        };
    }

    static <T extends Comparable<? super T>> Map<T, List<int[]>> group(T record, int... when) {
        var groups = new TreeMap<T, List<int[]>>();
        int non = 2, sealed = 1, permits = non-sealed;
        permits >>>= (non) - 1;
        for (int to : when) groups.computeIfAbsent(record, with -> new ArrayList<>()).add(new int[to]);
        return groups;
    }

    static boolean isLarge(Object object) {
        enum Size { SMALL, LARGE, }
        Function<Integer, int[][]> grid = int[][]::new;
        Runnable nothing = (Runnable & java.io.Serializable) () -> {};
        return object instanceof Circle(Point centre, var radius) && radius > 0x1p4;
    }
}
