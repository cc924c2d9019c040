package openapi

// Version is that of the specification.
const Version = "3.1.0"

// A Document describes an API.
type Document struct {
	OpenAPI    string                           `json:"openapi"`
	Info       Info                             `json:"info"`
	Paths      map[string]map[string]*Operation `json:"paths"` // by path, and then by method in lower case
	Components Components                       `json:"components"`
}

// Info introduces a Document.
type Info struct {
	Title       string `json:"title"`
	Version     string `json:"version"`
	Description string `json:"description"`
}

// Components are what the rest of a Document refers to by name.
type Components struct {
	Schemas         map[string]Schema         `json:"schemas"`
	Parameters      map[string]Parameter      `json:"parameters"`
	Responses       map[string]Response       `json:"responses"`
	SecuritySchemes map[string]SecurityScheme `json:"securitySchemes"`
}

// A SecurityScheme is a way to say who is asking.
type SecurityScheme struct {
	Type        string `json:"type"`
	Scheme      string `json:"scheme"`
	Description string `json:"description"`
}

// An Operation is one method of a path.
type Operation struct {
	ID          string                `json:"operationId"`
	Tags        []string              `json:"tags"`
	Summary     string                `json:"summary"`
	Description string                `json:"description"`
	Security    []map[string][]string `json:"security"`
	Roles       []string              `json:"x-roles,omitempty"`
	Parameters  []Parameter           `json:"parameters,omitempty"`
	Body        *Body                 `json:"requestBody,omitempty"`
	Responses   map[string]Response   `json:"responses"` // by status
}

// A Parameter is a value in a path, a query or a header. With no Name, it is a response's header or a reference.
type Parameter struct {
	Ref         string `json:"$ref,omitempty"`
	Name        string `json:"name,omitempty"`
	In          string `json:"in,omitempty"`
	Description string `json:"description,omitempty"`
	Required    bool   `json:"required,omitempty"`
	Schema      Schema `json:"schema,omitzero"`
}

// A Body is a request's.
type Body struct {
	Required bool    `json:"required"`
	Content  Content `json:"content"`
}

// A Response is an answer with one status, or a reference to one.
type Response struct {
	Ref         string               `json:"$ref,omitempty"`
	Description string               `json:"description,omitempty"`
	Headers     map[string]Parameter `json:"headers,omitempty"`
	Content     Content              `json:"content,omitempty"`
}

// Content is a body's forms, by media type.
type Content map[string]Media

// Media is one form of a body.
type Media struct {
	Schema Schema `json:"schema"`
}

// Ref refers to a component, of a kind such as "schemas".
func Ref(kind, name string) string { return "#/components/" + kind + "/" + name }
