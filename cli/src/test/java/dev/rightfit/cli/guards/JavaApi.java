package dev.rightfit.cli.guards;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What classes offer to other programs, and what they demand of those that extend them, one term on a line. A later
 * release may offer more and demand less.
 */
final class JavaApi {
    private static final String OFFERS = " offers ";
    private static final String DEMANDS = " demands ";
    private static final String EXTENSION = "extension";

    private final Set<String> terms = new TreeSet<>();

    private JavaApi() {}

    static JavaApi of(JavaClasses classes, ClassLoader loader) throws ClassNotFoundException {
        JavaApi api = new JavaApi();
        for (JavaClass found : classes) {
            Class<?> type = Class.forName(found.getName(), false, loader);
            if (isVisible(type)) {
                api.add(type);
            }
        }
        return api;
    }

    static JavaApi parse(String text) {
        JavaApi api = new JavaApi();
        text.lines().filter(line -> !line.startsWith("#")).forEach(api.terms::add);
        return api;
    }

    String text() {
        return "# Written by crds/record-release. Do not edit.\n" + String.join("\n", terms) + "\n";
    }

    /** Why a program that was built against the release could fail with this API. */
    List<String> breaksOf(JavaApi released) {
        Stream<String> lost = released.terms.stream()
                .filter(term -> term.contains(OFFERS) && !terms.contains(term))
                .map(term -> term.replace(OFFERS, " no longer offers "));
        Stream<String> demanded = terms.stream()
                .filter(term -> term.contains(DEMANDS) && !released.terms.contains(term))
                .filter(term -> released.terms.contains(term.substring(0, term.indexOf(' ')) + OFFERS + EXTENSION))
                .map(term -> term.replace(DEMANDS, " now demands "));
        return Stream.concat(lost, demanded).toList();
    }

    private void add(Class<?> type) {
        offer(type, (kindOf(type) + " " + variables(type.getTypeParameters())).strip());
        boolean isOpen = isOpen(type);
        if (isOpen) {
            offer(type, EXTENSION);
        }
        List<Class<?>> owners = new ArrayList<>(List.of(type));
        for (Type supertype : supertypesOf(type).toList()) {
            if (isVisible(raw(supertype))) {
                offer(type, "supertype " + supertype.getTypeName());
            }
            // A member may move up to a supertype of ours. Those of libraries come with the supertype.
            if (raw(supertype).getName().startsWith("dev.rightfit.")) {
                owners.add(raw(supertype));
            }
        }
        if (!Modifier.isAbstract(type.getModifiers())) {
            Stream.of(type.getConstructors()).forEach(constructor -> offer(type, describe(constructor)));
        }
        if (isOpen) {
            visible(type.getDeclaredConstructors(), true).forEach(made -> offer(type, "super " + describe(made)));
            addDemands(type);
        }
        for (Class<?> owner : owners) {
            visible(owner.getDeclaredFields(), isOpen).forEach(field -> offer(type, describe(field)));
            visible(owner.getDeclaredMethods(), isOpen)
                    .filter(method -> !isOfObject(method))
                    .forEach(method -> offer(type, describe(method)));
        }
    }

    /** Only {@code getMethods} knows what a default method has overridden, and it leaves out protected ones. */
    private void addDemands(Class<?> type) {
        Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
                .filter(method -> Modifier.isAbstract(method.getModifiers()) && !isOfObject(method))
                .forEach(method -> terms.add(type.getName() + DEMANDS + describe(method)));
    }

    private void offer(Class<?> type, String what) {
        terms.add(type.getName() + OFFERS + what);
    }

    private static String kindOf(Class<?> type) {
        return type.isInterface() ? "interface" : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
    }

    private static boolean isVisible(Class<?> type) {
        return (Modifier.isPublic(type.getModifiers()) || Modifier.isProtected(type.getModifiers()))
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    /** Whether another program can extend or implement it. */
    private static boolean isOpen(Class<?> type) {
        return !type.isSealed()
                && !Modifier.isFinal(type.getModifiers())
                && (type.isInterface()
                        || visible(type.getDeclaredConstructors(), true)
                                .findAny()
                                .isPresent());
    }

    private static boolean isOfObject(Method method) {
        return Set.of("toString[]", "hashCode[]", "equals[class java.lang.Object]")
                .contains(method.getName() + List.of(method.getParameterTypes()));
    }

    private static <M extends Member> Stream<M> visible(M[] members, boolean toSubclasses) {
        int access = Modifier.PUBLIC | (toSubclasses ? Modifier.PROTECTED : 0);
        return Stream.of(members).filter(member -> !member.isSynthetic() && (member.getModifiers() & access) != 0);
    }

    /** Those of Enum and Record depend on the JDK, and follow from the kind. */
    private static Stream<Type> supertypesOf(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(direct ->
                        !Set.of(Object.class, Enum.class, Record.class).contains(raw(direct)))
                .flatMap(direct -> Stream.concat(Stream.of(direct), supertypesOf(raw(direct))));
    }

    private static Class<?> raw(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    private static String describe(Field field) {
        return field.isEnumConstant()
                ? "constant " + field.getName()
                : modifiers(field) + "field " + field.getGenericType().getTypeName() + " " + field.getName();
    }

    private static String describe(Constructor<?> constructor) {
        return "constructor" + parameters(constructor);
    }

    private static String describe(Method method) {
        return modifiers(method) + "method " + variables(method.getTypeParameters())
                + method.getGenericReturnType().getTypeName() + " " + method.getName() + parameters(method);
    }

    private static String modifiers(Member member) {
        String words = Modifier.toString(member.getModifiers() & (Modifier.PROTECTED | Modifier.STATIC));
        return words.isEmpty() ? "" : words + " ";
    }

    private static String parameters(Executable executable) {
        String thrown = names(executable.getGenericExceptionTypes(), ", ");
        return "(" + names(executable.getGenericParameterTypes(), ", ") + ")"
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String variables(TypeVariable<?>[] variables) {
        Function<TypeVariable<?>, String> bounded =
                variable -> variable.getName() + " extends " + names(variable.getBounds(), " & ");
        return variables.length == 0 ? "" : Stream.of(variables).map(bounded).collect(joining(", ", "<", "> "));
    }

    private static String names(Type[] types, String separator) {
        return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
    }
}
