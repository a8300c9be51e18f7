import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Prints what the modules in the given jars offer to everyone, as far as japicmp does not look at it. A line is a
 * subject, a tab, and what must stay true of it. The jars must also be on the class path.
 */
final class Exports {
    public static void main(String[] jars) throws Exception {
        for (ModuleReference module : ModuleFinder.of(Arrays.stream(jars).map(Path::of).toArray(Path[]::new)).findAll()) {
            ModuleDescriptor descriptor = module.descriptor();
            Set<String> packages = descriptor.exports().stream()
                    .filter(export -> !export.isQualified())
                    .map(ModuleDescriptor.Exports::source)
                    .collect(Collectors.toSet());
            packages.forEach(name -> System.out.println("package " + name + "\texported by " + descriptor.name()));
            for (ModuleDescriptor.Requires other : descriptor.requires()) {
                if (other.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE)) {
                    System.out.println("the use of " + other.name() + " by " + descriptor.name() + "\ttransitive");
                }
            }
            try (ModuleReader reader = module.open()) {
                for (String file : reader.list().filter(name -> name.matches("[^-]*/[^-]*\\.class")).toList()) {
                    String name = file.substring(0, file.lastIndexOf('.')).replace('/', '.');
                    if (packages.contains(name.substring(0, name.lastIndexOf('.')))) {
                        print(Class.forName(name, false, ClassLoader.getSystemClassLoader()));
                    }
                }
            }
        }
    }

    private static void print(Class<?> type) {
        if (isVisible(type)) {
            System.out.println("type " + type.getName() + "\t" + shape(type));
        }
    }

    private static boolean isVisible(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    /** All that a client's exhaustive switch or record pattern relies on. */
    private static String shape(Class<?> type) {
        if (type.isEnum()) {
            return "an enum of "
                    + Arrays.stream(type.getFields()).filter(Field::isEnumConstant).map(Field::getName).toList();
        }
        if (type.isSealed()) {
            return "sealed to " + Arrays.stream(type.getPermittedSubclasses()).map(Class::getName).sorted().toList();
        }
        return type.isRecord() ? "a record of " + Arrays.toString(type.getRecordComponents()) : "an ordinary type";
    }
}
