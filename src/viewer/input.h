/* Passes GLFW's events on to a session. */
#ifndef VIEWER_INPUT_H
#define VIEWER_INPUT_H

#include "viewer/session.h"

#include <GLFW/glfw3.h>

void input_connect(GLFWwindow *window, session *s);

#endif
