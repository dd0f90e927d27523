/* A temporary home for tshark, with our plugin and none of the user's settings.
 *
 * WIRESHARK_PLUGIN_DIR replaces the system's plugin folder, so an older installed copy cannot take
 * our plugin's place.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/system/workspace.h"

#include "cli/system/platform.h"

#include <errno.h>
#include <glib/gstdio.h>

#define PLUGINS "plugins/" PWS_PLUGIN_VERSION_DIR
#define LOG_READER_FILE "pws-logs" PWS_PLUGIN_SUFFIX

/* Beside the program, as in the build folder; where either kind of installation puts it. */
static char *find_plugin(const char *argv0)
{
    char *program = pws_platform_own_path(argv0);
    char *folder = g_path_get_dirname(program ? program : ".");
    char *candidates[] = {
        g_build_filename(folder, PWS_PLUGIN_FILE, NULL),
        g_build_filename(folder, "plugins", PWS_PLUGIN_VERSION_DIR, "epan", PWS_PLUGIN_FILE, NULL),
        g_build_filename(folder, "..", "lib", "wireshark", "plugins", PWS_PLUGIN_VERSION_DIR, "epan",
                         PWS_PLUGIN_FILE, NULL),
        g_build_filename(PWS_SYSTEM_PLUGIN_DIR, PWS_PLUGIN_FILE, NULL),
    };
    char *found = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (!found && g_file_test(candidates[i], G_FILE_TEST_IS_REGULAR))
            found = pws_platform_resolve(candidates[i]);
        g_free(candidates[i]);
    }
    g_free(folder);
    g_free(program);
    return found;
}

/* Beside the plugin, as in the build folder, or in the folder for wiretap's plugins beside the plugin's. */
static char *find_log_reader(const char *plugin)
{
    static const char *const places[] = {".", "../wiretap"};
    char *folder = g_path_get_dirname(plugin);
    char *found = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(places) && !found; i++) {
        char *candidate = g_build_filename(folder, places[i], LOG_READER_FILE, NULL);

        if (g_file_test(candidate, G_FILE_TEST_IS_REGULAR))
            found = pws_platform_resolve(candidate);
        g_free(candidate);
    }
    g_free(folder);
    return found;
}

static bool fail_with_errno(const char *what, const char *path, GError **error)
{
    int code = errno;

    g_set_error(error, G_FILE_ERROR, (gint)g_file_error_from_errno(code),
                "cannot %s %s: %s; " PWS_TEMP_VARIABLE " chooses another place", what, path,
                g_strerror(code));
    return false;
}

static const char *add_path(pws_workspace *workspace, const char *name)
{
    char *path = g_build_filename(workspace->folder, name, NULL);

    g_ptr_array_add(workspace->paths, path);
    return path;
}

const char *pws_workspace_file(pws_workspace *workspace)
{
    g_ptr_array_add(workspace->paths,
                    g_strdup_printf("%s" G_DIR_SEPARATOR_S "%u", workspace->folder, workspace->paths->len));
    return g_ptr_array_index(workspace->paths, workspace->paths->len - 1);
}

/* A link also works where the temporary folder may hold no code. */
static bool place_plugin(const char *plugin, const char *path, GError **error)
{
    char *contents = NULL;
    gsize size = 0;

    if (g_file_test(plugin, G_FILE_TEST_IS_REGULAR) && pws_platform_child_can_read(plugin) &&
        pws_platform_link(plugin, path))
        return true;

    if (!g_file_get_contents(plugin, &contents, &size, error)) {
        g_prefix_error(error, "the plugin is not loaded: ");
        return false;
    }

    int copy = pws_platform_open(path, true);
    bool placed = (copy >= 0 && pws_platform_write(copy, contents, size) >= 0 && g_chmod(path, 0644) == 0) ||
                  fail_with_errno("write the temporary file", path, error);

    if (copy >= 0)
        g_close(copy, NULL);
    g_free(contents);
    return placed;
}

static bool make_folders(pws_workspace *workspace, GError **error)
{
    static const char *const folders[] = {"plugins", PLUGINS, PLUGINS "/epan", PLUGINS "/wiretap"};
    const char *base = pws_platform_child_can_read(g_get_tmp_dir()) ? g_get_tmp_dir() : "/tmp";
    char *folder = g_build_filename(base, "pws-check-XXXXXX", NULL);

    if (!g_mkdtemp(folder)) {
        g_free(folder);
        return fail_with_errno("make a temporary folder in", base, error);
    }
    workspace->folder = folder;
    g_ptr_array_add(workspace->paths, folder);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        if (g_mkdir(add_path(workspace, folders[i]), 0700) != 0)
            return fail_with_errno("make a temporary folder in", folder, error);
    }
    /* Files that hold anything from a capture stay private, and reach tshark as open descriptors. */
    for (guint i = 0; i < workspace->paths->len && pws_platform_is_privileged(); i++) {
        if (g_chmod(g_ptr_array_index(workspace->paths, i), 0755) != 0)
            return fail_with_errno("set up", folder, error);
    }
    return true;
}

bool pws_workspace_make(pws_workspace *workspace, const char *argv0, const char *plugin, GError **error)
{
    char *file = plugin ? pws_platform_resolve(plugin) : find_plugin(argv0);
    char *log_reader = file ? find_log_reader(file) : NULL;

    *workspace = (pws_workspace){.paths = g_ptr_array_new_with_free_func(g_free)};
    if (!file)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_NOENT,
                    "the plugin is not loaded: " PWS_PLUGIN_FILE
                    " is neither beside pws-check nor in %s; name it with --plugin",
                    PWS_SYSTEM_PLUGIN_DIR);

    bool made = file && make_folders(workspace, error) &&
                place_plugin(file, add_path(workspace, PLUGINS "/epan/" PWS_PLUGIN_FILE), error) &&
                (!log_reader ||
                 place_plugin(log_reader, add_path(workspace, PLUGINS "/wiretap/" LOG_READER_FILE), error));

    g_free(log_reader);
    g_free(file);
    return made;
}

void pws_workspace_remove(pws_workspace *workspace)
{
    for (guint i = workspace->paths->len; i > 0; i--)
        (void)g_remove(g_ptr_array_index(workspace->paths, i - 1));
    g_ptr_array_unref(workspace->paths);
}

char **pws_workspace_environment(const pws_workspace *workspace)
{
    /* The data folder has the system's settings, and lists of vendors and services. We show none of those
     * names, and Wireshark 4.0 spends a quarter of its start on reading them. */
    static const char *const homes[] = {"HOME", "XDG_CONFIG_HOME", "WIRESHARK_CONFIG_DIR",
                                        "WIRESHARK_APPDATA", "WIRESHARK_DATA_DIR"};
    char **environment = g_get_environ();
    char *plugins = g_build_filename(workspace->folder, "plugins", NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(homes); i++)
        environment = g_environ_setenv(environment, homes[i], workspace->folder, TRUE);
    environment = g_environ_setenv(environment, "WIRESHARK_PLUGIN_DIR", plugins, TRUE);
    environment = g_environ_setenv(environment, "LC_ALL", "C", TRUE);
    g_free(plugins);
    return environment;
}
