// The file in which javac finds a class, or the class of a member.
import com.sun.source.util.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.lang.model.element.TypeElement;
import javax.tools.*;

public class Classes {
    public static void main(String[] arguments) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<Path> sources = Files.walk(Path.of(arguments[0]))
            .filter(path -> path.toString().endsWith(".java") && !path.endsWith("module-info.java")).toList();
        var files = compiler.getStandardFileManager(null, null, null).getJavaFileObjectsFromPaths(sources);
        JavacTask task = (JavacTask) compiler.getTask(null, null, problem -> {}, List.of("-proc:none"), null, files);
        for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
            String name = line.split("\t")[1];
            TypeElement type = task.getElements().getTypeElement(name);
            if (type == null && name.contains(".")) {
                type = task.getElements().getTypeElement(name.substring(0, name.lastIndexOf('.')));
            }
            TreePath tree = type == null ? null : Trees.instance(task).getPath(type);
            System.out.println(tree == null ? "" : tree.getCompilationUnit().getSourceFile().getName());
        }
    }
}
