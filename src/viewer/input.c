#include "viewer/input.h"

static session *session_of(GLFWwindow *window) {
    return glfwGetWindowUserPointer(window);
}

static void on_move(GLFWwindow *window, double x, double y) {
    session *s = session_of(window);
    int width = 0, height = 0;
    glfwGetWindowSize(window, &width, &height);
    if (width > 0 && height > 0)
        session_move(s, (x + 0.5) * s->camera.width / width, (y + 0.5) * s->camera.height / height);
}

static void on_button(GLFWwindow *window, int which, int action, int modifiers) {
    const bool plain = which == GLFW_MOUSE_BUTTON_LEFT && !((unsigned)modifiers & GLFW_MOD_SHIFT);
    if (action == GLFW_PRESS)
        session_press(session_of(window), plain ? BUTTON_LEFT : BUTTON_OTHER);
    else
        session_let_go(session_of(window));
}

static void on_scroll(GLFWwindow *window, double across, double along) {
    (void)across;
    session_scroll(session_of(window), along);
}

/* Characters come as the keyboard's layout makes them, so `?` and `]` work on any. */
static void on_character(GLFWwindow *window, unsigned character) {
    if (character < 128) session_key(session_of(window), (char[]){(char)character, '\0'});
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers) {
    static const struct {
        int key;
        const char *name;
    } named[] = {{GLFW_KEY_LEFT, "left"},     {GLFW_KEY_RIGHT, "right"},      {GLFW_KEY_UP, "up"},
                 {GLFW_KEY_DOWN, "down"},     {GLFW_KEY_ESCAPE, "escape"},    {GLFW_KEY_F1, "f1"},
                 {GLFW_KEY_DELETE, "delete"}, {GLFW_KEY_BACKSPACE, "delete"}, {GLFW_KEY_F5, "f5"},
                 {GLFW_KEY_F12, "f12"}};
    if (action == GLFW_RELEASE) return;
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (named[i].key == key) session_key(session_of(window), named[i].name);

    const char *letter =
        (unsigned)modifiers & GLFW_MOD_CONTROL ? glfwGetKeyName(key, scancode) : NULL;
    if (!letter) return;
    char name[32];
    snprintf(name, sizeof name, "ctrl+%s%s", (unsigned)modifiers & GLFW_MOD_SHIFT ? "shift+" : "",
             letter);
    session_key(session_of(window), name);
}

static void on_drop(GLFWwindow *window, int count, const char *paths[]) {
    session_drop(session_of(window), paths, (size_t)count);
}

static void on_close(GLFWwindow *window) {
    glfwSetWindowShouldClose(window, GLFW_FALSE);
    session_key(session_of(window), "ctrl+q");
}

static void on_damage(GLFWwindow *window) {
    session_of(window)->needs_frame = true;
}

void input_connect(GLFWwindow *window, session *s) {
    glfwSetWindowUserPointer(window, s);
    glfwSetCursorPosCallback(window, on_move);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetScrollCallback(window, on_scroll);
    glfwSetCharCallback(window, on_character);
    glfwSetKeyCallback(window, on_key);
    glfwSetDropCallback(window, on_drop);
    glfwSetWindowCloseCallback(window, on_close);
    glfwSetWindowRefreshCallback(window, on_damage);
}
