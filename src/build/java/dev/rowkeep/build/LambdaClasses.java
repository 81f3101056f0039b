package dev.rowkeep.build;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.V17;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns each of rowkeep's lambdas into an ordinary class, in the finished jar. The build runs this file.
 *
 * <p>Java 17 links a lambda anew in every run, even one from a class-data archive, and a one-row upsert passes some two
 * hundred. For {@code text -> text + suffix} in {@code Owner}, this writes what the JVM would make at run time:
 *
 * <pre>{@code
 * final class Owner$Lambda1 implements Function {
 *     private final String captured0;
 *     static Function get$lambda(String suffix) { return new Owner$Lambda1(suffix); }
 *     public Object apply(Object text) { return Owner.lambda$0(captured0, (String) text); }
 * }
 * }</pre>
 *
 * <p>The {@code invokedynamic} becomes a call of {@code get$lambda}. Serializable lambdas, and those with bridges or
 * marker interfaces, go through {@code altMetafactory} and are left as they are.
 */
public final class LambdaClasses {
    private static final String FACTORY = "get$lambda";
    private static final Type OBJECT = Type.getType(Object.class);
    private static final Type CHARACTER = Type.getType(Character.class);

    private final ClassNode lambda = new ClassNode();
    private final Type self;
    private final InvokeDynamicInsnNode site;
    private final Type[] captured;
    private final Method constructor;

    private LambdaClasses(String name, InvokeDynamicInsnNode site) {
        this.self = Type.getObjectType(name);
        this.site = site;
        captured = Type.getArgumentTypes(site.desc);
        constructor = new Method("<init>", Type.VOID_TYPE, captured);
    }

    /** Takes the jar, and changes it in place. A second run finds nothing to change. */
    public static void main(String[] arguments) throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]))) {
            Map<String, ClassNode> classes = read(jar.getPath("dev/rowkeep"));
            for (ClassNode owner : List.copyOf(classes.values())) {
                replaceLambdas(owner, classes);
            }
            // The clock is not consulted, so that the same jar always gives the same bytes.
            FileTime time = Files.getLastModifiedTime(jar.getPath("META-INF/MANIFEST.MF"));
            for (ClassNode type : classes.values()) {
                ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
                type.accept(writer);
                Path file = Files.write(jar.getPath(type.name + ".class"), writer.toByteArray());
                Files.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(time, time, time);
            }
        }
    }

    private static Map<String, ClassNode> read(Path folder) throws IOException {
        Map<String, ClassNode> classes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                ClassNode type = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(type, 0);
                classes.put(type.name, type);
            }
        }
        return classes;
    }

    private static void replaceLambdas(ClassNode owner, Map<String, ClassNode> classes) {
        ClassNode host = owner.nestHostClass == null ? owner : classes.get(owner.nestHostClass);
        int number = 0;
        for (MethodNode method : owner.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof InvokeDynamicInsnNode site && isPlainLambda(site)) {
                    ClassNode lambda = new LambdaClasses(owner.name + "$Lambda" + ++number, site).generate();
                    if (classes.put(lambda.name, lambda) != null) {
                        throw new IllegalStateException("the jar already has a class " + lambda.name);
                    }
                    // A lambda's body is a private method of its owner, which only a member of the nest may call.
                    lambda.visitNestHost(host.name);
                    host.visitNestMember(lambda.name);
                    method.instructions.set(site, new MethodInsnNode(INVOKESTATIC, lambda.name, FACTORY, site.desc));
                }
            }
        }
    }

    private static boolean isPlainLambda(InvokeDynamicInsnNode site) {
        return site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                && site.bsm.getName().equals("metafactory");
    }

    private ClassNode generate() {
        String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
        int access = ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC;
        lambda.visit(V17, access, self.getInternalName(), null, OBJECT.getInternalName(), interfaces);
        addFieldsAndConstructor();
        addFactory();
        addInterfaceMethod((Type) site.bsmArgs[0], (Handle) site.bsmArgs[1], (Type) site.bsmArgs[2]);
        return lambda;
    }

    private void addFieldsAndConstructor() {
        GeneratorAdapter code = addMethod(ACC_PRIVATE, constructor);
        code.loadThis();
        code.invokeConstructor(OBJECT, Method.getMethod("void <init>()"));
        for (int i = 0; i < captured.length; i++) {
            lambda.visitField(ACC_PRIVATE | ACC_FINAL, "captured" + i, captured[i].getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(i);
            code.putField(self, "captured" + i, captured[i]);
        }
        code.returnValue();
    }

    /** A lambda that captures nothing has one instance, as it has in the JVM. */
    private void addFactory() {
        GeneratorAdapter factory = addMethod(ACC_STATIC, new Method(FACTORY, site.desc));
        if (captured.length > 0) {
            construct(factory);
        } else {
            lambda.visitField(ACC_PRIVATE | ACC_STATIC | ACC_FINAL, "INSTANCE", self.getDescriptor(), null, null);
            GeneratorAdapter initializer = addMethod(ACC_STATIC, Method.getMethod("void <clinit>()"));
            construct(initializer);
            initializer.putStatic(self, "INSTANCE", self);
            initializer.returnValue();
            factory.getStatic(self, "INSTANCE", self);
        }
        factory.returnValue();
    }

    private void construct(GeneratorAdapter code) {
        code.newInstance(self);
        code.dup();
        code.loadArgs();
        code.invokeConstructor(self, constructor);
    }

    /**
     * Passes the captured values and then the arguments on to the target.
     *
     * @param erased the signature that the interface declares
     * @param specific the same with the lambda's own type arguments
     */
    private void addInterfaceMethod(Type erased, Handle target, Type specific) {
        GeneratorAdapter code = addMethod(ACC_PUBLIC, new Method(site.name, erased.getDescriptor()));
        Type owner = Type.getObjectType(target.getOwner());
        List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
        Type result = Type.getReturnType(target.getDesc());
        if (target.getTag() == H_NEWINVOKESPECIAL) {
            code.newInstance(owner);
            code.dup();
            result = owner;
        } else if (target.getTag() != H_INVOKESTATIC) {
            parameters.add(0, owner);
        }
        if (parameters.size() != captured.length + erased.getArgumentCount()) {
            throw cannotCall(target);
        }
        for (int i = 0; i < captured.length; i++) {
            code.loadThis();
            code.getField(self, "captured" + i, captured[i]);
        }
        for (int i = 0; i < erased.getArgumentCount(); i++) {
            code.loadArg(i);
            convert(code, erased.getArgumentTypes()[i], specific.getArgumentTypes()[i]);
            convert(code, specific.getArgumentTypes()[i], parameters.get(captured.length + i));
        }
        code.visitMethodInsn(
                opcode(target), target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        if (!erased.getReturnType().equals(Type.VOID_TYPE)) {
            convert(code, result, specific.getReturnType());
        }
        code.returnValue();
    }

    private int opcode(Handle target) {
        return switch (target.getTag()) {
            case H_INVOKESTATIC -> INVOKESTATIC;
            case H_INVOKEVIRTUAL -> INVOKEVIRTUAL;
            case H_INVOKEINTERFACE -> INVOKEINTERFACE;
            case H_NEWINVOKESPECIAL -> INVOKESPECIAL;
            default -> throw cannotCall(target);
        };
    }

    private IllegalStateException cannotCall(Handle target) {
        return new IllegalStateException(lambda.name + " cannot call " + target);
    }

    private GeneratorAdapter addMethod(int access, Method method) {
        return new GeneratorAdapter(access, method, null, null, lambda);
    }

    /** Casts, boxes, unboxes or widens the value on top of the stack. */
    private static void convert(GeneratorAdapter code, Type from, Type to) {
        if (from.equals(to)) {
            return;
        }
        if (isPrimitive(from) && isPrimitive(to)) {
            code.cast(from, to);
        } else if (isPrimitive(from)) {
            code.valueOf(from);
        } else if (!isPrimitive(to)) {
            code.checkCast(to);
        } else if (from.equals(CHARACTER)) {
            code.unbox(Type.CHAR_TYPE); // To unbox an int, ASM would cast to Number.
            code.cast(Type.CHAR_TYPE, to);
        } else {
            code.unbox(to);
        }
    }

    private static boolean isPrimitive(Type type) {
        return type.getSort() != Type.OBJECT && type.getSort() != Type.ARRAY;
    }
}
