package org.tanfit.spark;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.tanfit.formats.text.Limits;
import org.tanfit.input.InputException;

/**
 * A folder of data files on any of Hadoop's file systems. Spark's source {@code binaryFile} is of no use here: it lists
 * on the driver, and passes in silence over an empty file or one whose name starts with an underscore.
 */
final class Folder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String given;
    private final URI uri;
    private final Broadcast<SerializableConfiguration> configuration;

    /** The names of the model's and the config files, where they lie among the data. */
    private final String[] excluded;

    Folder(SparkSession spark, String given, List<java.nio.file.Path> inputs) {
        this.given = given;
        Configuration hadoop = spark.sessionState().newHadoopConf();
        try {
            var path = new Path(given);
            FileSystem files = path.getFileSystem(hadoop);
            if (!files.getFileStatus(path).isDirectory()) {
                throw new InputException(given, "this is no folder; name the one that holds the data files");
            }
            uri = files.makeQualified(path).toUri();
            excluded = files instanceof LocalFileSystem ? namesIn(new File(uri.getPath()), inputs) : new String[0];
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(given, "cannot read this folder (" + e.getMessage() + "); check the path");
        }
        configuration = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .broadcast(new SerializableConfiguration(hadoop));
    }

    private static String[] namesIn(File folder, List<java.nio.file.Path> inputs) throws IOException {
        File real = folder.getCanonicalFile();
        Stream.Builder<String> names = Stream.builder();
        for (java.nio.file.Path input : inputs) {
            File file = input.toFile().getAbsoluteFile();
            if (real.equals(new File(file.getParent()).getCanonicalFile())) {
                names.add(file.getName());
            }
        }
        return names.build().toArray(String[]::new);
    }

    private FileSystem fileSystem() throws IOException {
        return FileSystem.get(uri, configuration.value().value());
    }

    /** The names of the visible files, without those of subfolders. */
    Iterator<String> names() throws IOException {
        List<String> others = List.of(excluded);
        return allNames()
                .filter(name -> !name.startsWith(".") && !others.contains(name))
                .iterator();
    }

    /** Hadoop's local file system fails on a colon in a name, and leaves out a broken link. */
    private Stream<String> allNames() throws IOException {
        if (!(fileSystem() instanceof LocalFileSystem)) {
            return Stream.of(fileSystem().listStatus(new Path(uri)))
                    .filter(FileStatus::isFile)
                    .map(status -> status.getPath().getName());
        }
        File[] entries = new File(uri.getPath()).listFiles();
        if (entries == null) {
            throw new FileNotFoundException(
                    given + ": an executor cannot list this folder; put it where all can read it");
        }
        return Stream.of(entries)
                .filter(file -> file.isFile() || !file.exists())
                .map(File::getName);
    }

    /** What the result and its messages call a file. */
    String pathOf(String name) {
        return given.endsWith("/") ? given + name : given + "/" + name;
    }

    /** The bytes of a file, or enough of them for the reader to refuse it as too large. */
    byte[] read(String name) throws IOException {
        try (InputStream in = fileSystem() instanceof LocalFileSystem
                ? new FileInputStream(new File(uri.getPath(), name))
                : fileSystem().open(new Path(new Path(uri), new Path(null, null, name)))) {
            return in.readNBytes(Limits.FILE_BYTES + 1);
        }
    }
}
